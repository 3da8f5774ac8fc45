using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Risk;

/// <summary>A forecast: a weighted sum of shapes, each moved and scaled. It is filled anew at every step.</summary>
internal sealed class Mixture
{
    private const int MaxIterations = 200;
    private const double Negligible = 1e-30;

    // The factors' normal risk is spread over nodes out to this many of its standard deviations.
    private const double Reach = 6.5;
    private const int MostNodesEachSide = 150;

    private Part[] parts = [];
    private int count;

    // The moments are summed about the first part's mean, which keeps their precision.
    private double origin;
    private double first;
    private double second;

    /// <summary>How near its level the tail's probability must be before one last step, which squares that error.</summary>
    public double Closeness { get; set; } = 1e-5;

    public double Mean => origin + first;

    public double Variance => Math.Max(0, second - first * first);

    public void Clear() => (count, first, second) = (0, 0, 0);

    public void Add(double weight, double location, double scale, Shape shape)
    {
        if (weight <= Negligible)
        {
            return;
        }

        if (count == parts.Length)
        {
            Array.Resize(ref parts, Math.Max(2, 2 * count));
        }

        parts[count++] = new Part(weight, location, scale, 1 / scale, shape);
        origin = count == 1 ? location + scale * shape.Mean : origin;
        var offset = location + scale * shape.Mean - origin;
        first += weight * offset;
        second += weight * (offset * offset + scale * scale * shape.Variance);
    }

    /// <summary>A part to which an independent normal term is added, with a standard deviation of <paramref name="blur"/>.</summary>
    public void Add(double weight, double location, double scale, Shape shape, double blur)
    {
        if (blur == 0 || shape is NormalErrors)
        {
            Add(weight, location, blur == 0 ? scale : double.Hypot(scale, blur), shape);
            return;
        }

        // The trapezoid rule converges exponentially once its step is below the width of both distributions.
        var nodes = (int)Math.Min(MostNodesEachSide, Math.Ceiling(Reach / 0.6 * Math.Max(1, blur / scale)));
        var step = Reach / nodes;
        for (var node = -nodes; node <= nodes; node++)
        {
            Add(weight * step * Gauss.Density(node * step), location + blur * node * step, scale, shape);
        }
    }

    /// <summary>Newton's method on the log of the tail's probability, held by bisection within Cantelli's bounds.</summary>
    public TailRisk Risk(double level, Tail tail)
    {
        var (mean, deviation, outward) = (Mean, Math.Sqrt(Variance), tail == Tail.Lower ? -1 : 1);
        var (near, far) = (-deviation, deviation / Math.Sqrt(level));

        // It starts at the Cornish–Fisher quantile for an excess kurtosis of 1.5.
        var normal = -Gauss.Quantile(level);
        var distance = deviation * normal * (1 + (normal * normal - 3) / 16);
        for (var iteration = 0; ; iteration++)
        {
            var (density, cdf, shortfall) = At(mean + outward * distance);
            var (beyond, excess) = tail == Tail.Lower ? (cdf, shortfall) : (1 - cdf, shortfall - distance);
            var miss = Math.Log(beyond / level);
            var next = distance + miss * beyond / density;
            if ((Math.Abs(miss) <= Closeness && double.IsFinite(next)) || iteration == MaxIterations)
            {
                // As a limit and the mean excess over it, the CTE is insensitive to an error in that limit.
                var quantile = iteration == MaxIterations ? distance : Math.Clamp(next, near, far);
                return new TailRisk(
                    mean + outward * quantile,
                    mean
                        + outward
                            * Math.Max(
                                quantile,
                                distance + (excess - 0.5 * (beyond - level) * (quantile - distance)) / level
                            )
                );
            }

            (near, far) = beyond > level ? (distance, far) : (near, distance);
            distance = next > near && next < far ? next : 0.5 * (near + far);
        }
    }

    /// <summary>The shortfall is E[max(limit − return, 0)].</summary>
    private (double Density, double Cdf, double Shortfall) At(double limit)
    {
        double density = 0,
            cdf = 0,
            shortfall = 0;
        foreach (ref readonly var part in parts.AsSpan(0, count))
        {
            var error = (limit - part.Location) * part.PerScale;
            var at = part.Shape.At(error);
            density += part.Weight * part.PerScale * at.Density;
            cdf += part.Weight * at.Cdf;
            shortfall += part.Weight * part.Scale * (error * at.Cdf - at.PartialMean);
        }

        return (density, cdf, shortfall);
    }

    private readonly record struct Part(double Weight, double Location, double Scale, double PerScale, Shape Shape);
}
