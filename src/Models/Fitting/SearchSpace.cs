namespace RegimeMonitor.Models.Fitting;

/// <summary>
/// Lays parameters out as coordinates that are free of units and of each other's constraints. Each method adds one
/// coordinate x, and gives the <see cref="Slot"/> that turns x into a parameter.
/// </summary>
internal sealed class SearchSpace
{
    // How many units a location may lie from its centre, or from the location below it.
    private const double UsualReach = 30;

    // Repeated returns would otherwise pull a scale, and the likelihood with it, to a singularity.
    private const double ScaleFloor = 0.05;
    private const double ScaleCeiling = 1e4;

    // The bounds of ν − 2, which keep ν from 2.05 to 200.
    private const double LeastExcessDegrees = 0.05;
    private const double MostExcessDegrees = 198;

    private const double LeastSkew = 0.4;
    private const double MostSkew = 2.5;

    private readonly List<Coordinate> axes = [];

    /// <summary>The coordinates, in the order in which they were added. A point has one value for each.</summary>
    public IReadOnlyList<Coordinate> Axes => axes;

    /// <summary>A parameter with a transform of its own.</summary>
    /// <param name="axis">The new coordinate.</param>
    /// <param name="read">Gives the parameter from x, and from earlier slots of the point if it needs them.</param>
    /// <param name="invert">Gives x from the parameter and the point. NaN stands for the lower bound.</param>
    public Slot Add(Coordinate axis, Func<Real, Real[], Real> read, Func<double, double[], double> invert)
    {
        var index = axes.Count;
        axes.Add(axis);

        Real Read(Real[] point) => read(point[index], point);

        void Write(double[] point, double value)
        {
            var x = invert(value, point);
            point[index] = double.IsNaN(x) ? axis.Min : Math.Clamp(x, axis.Min, axis.Max);
        }

        return new Slot(Read, Write);
    }

    /// <summary>The parameter centre + unit·x, with x within ±reach.</summary>
    public Slot Location(double centre, double unit, double reach = UsualReach, double uncertainty = 2) =>
        Add(
            new Coordinate(-reach, reach, uncertainty),
            read: (x, _) => centre + unit * x,
            invert: (value, _) => (value - centre) / unit
        );

    /// <summary>The parameter lower + unit·x, with x ≥ 0. It keeps regimes in order of their means.</summary>
    public Slot LocationAbove(Slot lower, double unit) =>
        Add(
            new Coordinate(Min: 0, Max: UsualReach, Uncertainty: 3),
            read: (x, point) => lower.Read(point) + unit * x,
            invert: (value, point) => (value - lower.ValueAt(point)) / unit
        );

    /// <summary>The parameter unit·exp(x). The floor and the ceiling are multiples of the unit.</summary>
    public Slot Scale(
        double unit,
        double floor = ScaleFloor,
        double ceiling = ScaleCeiling,
        double uncertainty = 1.2
    ) =>
        Add(
            new Coordinate(Math.Log(floor), Math.Log(ceiling), uncertainty),
            read: (x, _) => unit * Real.Exp(x),
            invert: (value, _) => Math.Log(value / unit)
        );

    /// <summary>The parameter lower·exp(x), with x ≥ 0. It keeps regimes in order of their scales.</summary>
    public Slot ScaleAbove(Slot lower) =>
        Add(
            new Coordinate(Min: 0, Max: Math.Log(ScaleCeiling), Uncertainty: 2),
            read: (x, point) => lower.Read(point) * Real.Exp(x),
            invert: (value, point) => Math.Log(value / lower.ValueAt(point))
        );

    /// <summary>The parameter tanh(x), from min to max. Both must lie strictly between −1 and 1.</summary>
    public Slot Correlation(double min, double max, double uncertainty) =>
        Add(
            new Coordinate(Math.Atanh(min), Math.Atanh(max), uncertainty),
            read: (x, _) => Real.Tanh(x),
            invert: (value, _) => Math.Atanh(value)
        );

    /// <summary>A t's degrees of freedom ν = 2 + exp(x), so that it always has a variance.</summary>
    public Slot DegreesOfFreedom() =>
        Add(
            new Coordinate(Math.Log(LeastExcessDegrees), Math.Log(MostExcessDegrees), Uncertainty: 15),
            read: (x, _) => 2 + Real.Exp(x),
            invert: (value, _) => Math.Log(value - 2)
        );

    /// <summary>A two-piece t's skew exp(x), which is 1 where the two sides are alike.</summary>
    public Slot Skew() =>
        Add(
            new Coordinate(Math.Log(LeastSkew), Math.Log(MostSkew), Uncertainty: 2),
            read: (x, _) => Real.Exp(x),
            invert: (value, _) => Math.Log(value)
        );
}
