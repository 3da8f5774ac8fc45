namespace RegimeMonitor.Models.Fitting;

/// <summary>One parameter: how to read it from a point, and how to move a point to a value of it.</summary>
internal sealed record Slot(Func<Real[], Real> Read, Action<double[], double> Write)
{
    public static Slot Fixed(double value) => new(_ => value, (_, _) => { });

    public double ValueAt(double[] point) => Read(point.Constants()).Value;
}

/// <summary>Lays parameters out as coordinates that are free of units and of each other's constraints.</summary>
internal sealed class SearchSpace
{
    // Repeated returns would otherwise pull a scale, and the likelihood with it, to a singularity.
    private const double ScaleFloor = 0.05;

    private readonly List<Coordinate> axes = [];

    public IReadOnlyList<Coordinate> Axes => axes;

    /// <summary>A parameter that is <paramref name="read"/> from a new coordinate, and from earlier slots if it needs them.</summary>
    public Slot Add(Coordinate axis, Func<Real, Real[], Real> read, Func<double, double[], double> invert)
    {
        var index = axes.Count;
        axes.Add(axis);
        return new(
            point => read(point[index], point),
            (point, value) =>
                point[index] =
                    invert(value, point) is var x && double.IsNaN(x) ? axis.Min : Math.Clamp(x, axis.Min, axis.Max)
        );
    }

    public Slot Location(double centre, double unit, double reach = 30, double uncertainty = 2) =>
        Add(new(-reach, reach, uncertainty), (x, _) => centre + unit * x, (value, _) => (value - centre) / unit);

    /// <summary>A location that is at least <paramref name="lower"/>, which keeps labels in order.</summary>
    public Slot LocationAbove(Slot lower, double unit) =>
        Add(
            new(0, 30, 3),
            (x, point) => lower.Read(point) + unit * x,
            (value, point) => (value - lower.ValueAt(point)) / unit
        );

    public Slot Scale(double unit, double floor = ScaleFloor, double ceiling = 1e4, double uncertainty = 1.2) =>
        Add(
            new(Math.Log(floor), Math.Log(ceiling), uncertainty),
            (x, _) => unit * Real.Exp(x),
            (value, _) => Math.Log(value / unit)
        );

    /// <summary>A scale that is at least <paramref name="lower"/>, likewise.</summary>
    public Slot ScaleAbove(Slot lower) =>
        Add(
            new(0, Math.Log(1e4), 2),
            (x, point) => lower.Read(point) * Real.Exp(x),
            (value, point) => Math.Log(value / lower.ValueAt(point))
        );

    public Slot Correlation(double min, double max, double uncertainty) =>
        Add(
            new(Math.Atanh(min), Math.Atanh(max), uncertainty),
            (x, _) => Real.Tanh(x),
            (value, _) => Math.Atanh(value)
        );

    public Slot DegreesOfFreedom() =>
        Add(new(Math.Log(0.05), Math.Log(198), 15), (x, _) => 2 + Real.Exp(x), (value, _) => Math.Log(value - 2));

    public Slot Skew() =>
        Add(new(Math.Log(0.4), Math.Log(2.5), 2), (x, _) => Real.Exp(x), (value, _) => Math.Log(value));
}

internal static class Slots
{
    public static Real[] Read(this Slot[] slots, Real[] point) => slots.Map(slot => slot.Read(point));

    public static Real[][] Read(this Slot[][] slots, Real[] point) => slots.Map(row => row.Read(point));

    /// <summary>The values may be those of a model with more or fewer lags. Any that are missing are zero.</summary>
    public static void Write(this Slot[] slots, double[] point, params double[] values)
    {
        foreach (var (i, slot) in slots.Index())
        {
            slot.Write(point, values.ElementAtOrDefault(i));
        }
    }

    public static void Write(this Slot[][] slots, double[] point, double[][] rows)
    {
        foreach (var (i, row) in slots.Index())
        {
            row.Write(point, rows.ElementAtOrDefault(i) ?? []);
        }
    }
}
