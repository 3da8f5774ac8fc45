using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Risk;

/// <summary>A forecast of the next return: a weighted sum of shapes, each moved and scaled. It is filled anew at every step.</summary>
internal sealed class Mixture
{
    private const int MaxIterations = 200;
    private const double Negligible = 1e-30;

    // The factors' normal risk is spread over nodes out to this many of its standard deviations.
    private const double Reach = 6.5;
    private const int MostNodesEachSide = 150;

    private readonly List<Part> parts = new(2);

    public double Mean
    {
        get
        {
            var sum = 0.0;
            foreach (var part in parts)
            {
                sum += part.Weight * part.Mean;
            }

            return sum;
        }
    }

    public double Variance
    {
        get
        {
            var (mean, sum) = (Mean, 0.0);
            foreach (var part in parts)
            {
                sum += part.Weight * (part.Scale * part.Scale * part.Shape.Variance + (part.Mean - mean) * (part.Mean - mean));
            }

            return sum;
        }
    }

    public void Clear() => parts.Clear();

    public void Add(double weight, double location, double scale, Shape shape)
    {
        if (weight > Negligible)
        {
            parts.Add(new Part(weight, location, scale, shape));
        }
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
        var count = (int)Math.Min(MostNodesEachSide, Math.Ceiling(Reach / 0.6 * Math.Max(1, blur / scale)));
        var step = Reach / count;
        for (var node = -count; node <= count; node++)
        {
            Add(weight * step * Gauss.Density(node * step), location + blur * node * step, scale, shape);
        }
    }

    public TailRisk Risk(double level, Tail tail)
    {
        // As VaR and the mean excess over it, the CTE lies beyond the VaR and is insensitive to an error in it.
        var valueAtRisk = Quantile(level, tail);
        var shortfall = 0.0;
        foreach (var part in parts)
        {
            var error = (valueAtRisk - part.Location) / part.Scale;
            var below = error * part.Shape.Cdf(error) - part.Shape.PartialMean(error);
            shortfall += part.Weight * part.Scale * Math.Max(0, tail == Tail.Lower ? below : below - error + part.Shape.Mean);
        }

        return new TailRisk(valueAtRisk, valueAtRisk + (tail == Tail.Lower ? -shortfall : shortfall) / level);
    }

    /// <summary>Newton's method on the log of the tail's probability, held by bisection within Cantelli's bounds.</summary>
    private double Quantile(double level, Tail tail)
    {
        var (mean, deviation, outward) = (Mean, Math.Sqrt(Variance), tail == Tail.Lower ? -1 : 1);
        var (near, far) = (-deviation, deviation / Math.Sqrt(level));
        var distance = -deviation * Gauss.Quantile(level);
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            double cdf = 0, density = 0;
            foreach (var part in parts)
            {
                var error = (mean + outward * distance - part.Location) / part.Scale;
                cdf += part.Weight * part.Shape.Cdf(error);
                density += part.Weight * part.Shape.Density(error) / part.Scale;
            }

            var beyond = tail == Tail.Lower ? cdf : 1 - cdf;
            var miss = Math.Log(beyond / level);
            var next = distance + miss * beyond / density;
            if (Math.Abs(miss) <= 1e-6 && double.IsFinite(next))
            {
                return mean + outward * Math.Clamp(next, near, far);
            }

            (near, far) = beyond > level ? (distance, far) : (near, distance);
            distance = next > near && next < far ? next : 0.5 * (near + far);
        }

        return mean + outward * distance;
    }

    private readonly record struct Part(double Weight, double Location, double Scale, Shape Shape)
    {
        public double Mean => Location + Scale * Shape.Mean;
    }
}
