using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Risk;

/// <summary>
/// The forecast distribution of a return, as a weighted sum of shapes that are each moved and scaled. A filter clears
/// and refills one mixture at every step, so that a forecast allocates nothing.
/// </summary>
internal sealed class Mixture
{
    private const int MaxIterations = 200;
    private const double NegligibleWeight = 1e-30;

    // A normal term that is added to a part is spread over nodes, out to this many of its standard deviations.
    private const double BlurReach = 6.5;
    private const int MostNodesEachSide = 150;

    // The trapezoid rule converges exponentially once its step is below the width of both the normal term and the
    // part. The step is this share of the smaller width.
    private const double BlurStep = 0.6;

    private Part[] parts = [];
    private int count;

    // The moments are summed about the first part's mean, the origin, which keeps their precision.
    private double origin;
    private double firstMoment;
    private double secondMoment;

    /// <summary>
    /// How near, in logarithms, the tail's probability must come to its level in <see cref="Risk"/>. One last step
    /// then squares that error.
    /// </summary>
    public double Closeness { get; set; } = 1e-5;

    public double Mean => origin + firstMoment;

    public double Variance => Math.Max(0, secondMoment - firstMoment * firstMoment);

    public void Clear()
    {
        count = 0;
        firstMoment = 0;
        secondMoment = 0;
    }

    /// <summary>Adds the part location + scale·e, where e has the shape. The weights must add up to 1.</summary>
    public void Add(double weight, double location, double scale, Shape shape)
    {
        if (weight <= NegligibleWeight)
        {
            return;
        }

        if (count == parts.Length)
        {
            Array.Resize(ref parts, Math.Max(2, 2 * count));
        }

        var mean = location + scale * shape.Mean;
        if (count == 0)
        {
            origin = mean;
        }

        parts[count] = new Part(weight, location, scale, PerScale: 1 / scale, shape);
        count++;

        var offset = mean - origin;
        firstMoment += weight * offset;
        secondMoment += weight * (offset * offset + scale * scale * shape.Variance);
    }

    /// <summary>
    /// Adds a part that also has an independent normal term, with the standard deviation <paramref name="blur"/>. That
    /// is how the risk of the factors enters a forecast.
    /// </summary>
    public void Add(double weight, double location, double scale, Shape shape, double blur)
    {
        if (blur == 0)
        {
            Add(weight, location, scale, shape);
            return;
        }

        if (shape is NormalErrors)
        {
            Add(weight, location, double.Hypot(scale, blur), shape);
            return;
        }

        var nodesNeeded = Math.Ceiling(BlurReach / BlurStep * Math.Max(1, blur / scale));
        var nodes = (int)Math.Min(MostNodesEachSide, nodesNeeded);
        var step = BlurReach / nodes;
        for (var node = -nodes; node <= nodes; node++)
        {
            Add(weight * step * Gauss.Density(node * step), location + blur * node * step, scale, shape);
        }
    }

    /// <summary>
    /// Finds the VaR and the CTE. The search is Newton's method on the log of the tail's probability, and falls back on
    /// bisection for a step that leaves the bounds. It measures distances from the mean, outwards into the tail.
    /// </summary>
    public TailRisk Risk(double level, Tail tail)
    {
        var mean = Mean;
        var deviation = Math.Sqrt(Variance);
        var outward = tail == Tail.Lower ? -1 : 1;

        // By Cantelli's inequality the quantile lies between these bounds.
        var near = -deviation;
        var far = deviation / Math.Sqrt(level);
        var distance = FirstGuess(deviation, level);
        var iterationsLeft = MaxIterations;
        while (true)
        {
            var cut = CutAt(mean + outward * distance, distance, tail);
            var miss = Math.Log(cut.Probability / level);
            var next = distance + miss * cut.Probability / cut.Density;

            var isClose = Math.Abs(miss) <= Closeness && double.IsFinite(next);
            var mustStop = iterationsLeft == 0;
            if (isClose || mustStop)
            {
                var toQuantile = mustStop ? distance : Math.Clamp(next, near, far);
                var toCte = DistanceToCte(cut, toQuantile, level);
                return new TailRisk(mean + outward * toQuantile, mean + outward * toCte);
            }

            if (cut.Probability > level)
            {
                near = distance;
            }
            else
            {
                far = distance;
            }

            var isWithinBounds = next > near && next < far;
            distance = isWithinBounds ? next : 0.5 * (near + far);
            iterationsLeft--;
        }
    }

    /// <summary>Gives the distance to the Cornish–Fisher quantile for an excess kurtosis of 1.5.</summary>
    private static double FirstGuess(double deviation, double level)
    {
        var z = -Gauss.Quantile(level);
        return deviation * z * (1 + (z * z - 3) / 16);
    }

    /// <summary>
    /// Takes the CTE as a limit plus the mean excess over it. That form is insensitive to an error in the limit, so a
    /// cut that is near the quantile needs only a correction of the second order.
    /// </summary>
    private static double DistanceToCte(in Cut cut, double toQuantile, double level)
    {
        var correction = 0.5 * (cut.Probability - level) * (toQuantile - cut.Distance);
        var toCte = cut.Distance + (cut.Excess - correction) / level;
        return Math.Max(toQuantile, toCte);
    }

    /// <summary>Describes the tail beyond a limit that lies <paramref name="distance"/> out from the mean.</summary>
    private Cut CutAt(double limit, double distance, Tail tail)
    {
        var density = 0.0;
        var cdf = 0.0;

        // The shortfall is E[max(limit − return, 0)].
        var shortfall = 0.0;
        foreach (ref readonly var part in parts.AsSpan(0, count))
        {
            var error = (limit - part.Location) * part.PerScale;
            var at = part.Shape.At(error);
            density += part.Weight * part.PerScale * at.Density;
            cdf += part.Weight * at.Cdf;
            shortfall += part.Weight * part.Scale * (error * at.Cdf - at.PartialMean);
        }

        return tail == Tail.Lower
            ? new Cut(distance, density, Probability: cdf, Excess: shortfall)
            : new Cut(distance, density, Probability: 1 - cdf, Excess: shortfall - distance);
    }

    private readonly record struct Part(double Weight, double Location, double Scale, double PerScale, Shape Shape);

    /// <summary>A tail of the mixture, cut off at a limit.</summary>
    /// <param name="Distance">How far the limit lies from the mean.</param>
    /// <param name="Density">The density at the limit.</param>
    /// <param name="Probability">The chance of a return beyond the limit.</param>
    /// <param name="Excess">The expected amount by which a return passes the limit, counting 0 if it does not.</param>
    private readonly record struct Cut(double Distance, double Density, double Probability, double Excess);
}
