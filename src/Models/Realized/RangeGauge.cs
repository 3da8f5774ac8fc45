using RegimeMonitor.Models.Ranges;

namespace RegimeMonitor.Models.Realized;

/// <summary>
/// Keeps ranges comparable when their source changes. A feed with few ticks misses the extremes, so its ranges are
/// narrower than a vendor's, and would pass for calm. The returns give that away, since they take up more of such a
/// range whatever the volatility. The gauge weighs a ladder of stretches by that share, and applies their mean.
/// </summary>
/// <param name="usualShare">The mean of |return|/range that the stretched ranges should have.</param>
internal sealed class RangeGauge(double usualShare)
{
    // The stretches run from about two thirds to three, evenly in logs. The one at NoStretch is 1.
    private const int Rungs = 16;
    private const int NoStretch = 4;
    private const double LogStep = 0.1;

    // One bar's share scatters by this much, on a random walk and on real markets alike.
    private const double ShareDeviation = 0.27;

    // The chance in each bar that the source changes, and the chance that it is then like the one of the fit.
    private const double ChanceOfChange = 0.002;
    private const double ChanceOfUsualAfterChange = 0.5;
    private const double ChanceOfUsualAtFirst = 0.9;

    // A sample in which hardly a price moves from close to close must still give a valid share.
    private const double SmallestShare = 0.01;

    private static readonly double[] Stretches = Arrays.Of(Rungs, rung => Math.Exp(LogStep * (rung - NoStretch)));
    private static readonly double[] Arrivals = ChancesWith(ChanceOfUsualAfterChange).Times(ChanceOfChange);

    /// <summary>The probability of each stretch, given the bars so far. It is all that the gauge carries.</summary>
    public double[] Chances { get; } = ChancesWith(ChanceOfUsualAtFirst);

    /// <summary>The mean share in observations of which at least one has a range.</summary>
    public static double UsualShareIn(Observation[] observations)
    {
        var mean = observations.Average(one => Math.Abs(one.Return) / GarmanKlass.RangeOf(one));
        return Math.Max(SmallestShare, mean!.Value);
    }

    /// <summary>Learns from the observation, and gives it with its range stretched.</summary>
    public Observation Correct(in Observation observation)
    {
        if (GarmanKlass.RangeOf(observation) is not { } range)
        {
            return observation;
        }

        var share = Math.Abs(observation.Return) / range;
        for (var rung = 0; rung < Rungs; rung++)
        {
            var prior = (1 - ChanceOfChange) * Chances[rung] + Arrivals[rung];
            var error = (share - usualShare * Stretches[rung]) / ShareDeviation;
            Chances[rung] = prior * Math.Exp(-0.5 * error * error);
        }

        Chances.Normalise();
        return observation with { Range = range * Chances.Dot(Stretches) };
    }

    private static double[] ChancesWith(double chanceOfUsual) =>
        Arrays.Of(Rungs, rung => rung == NoStretch ? chanceOfUsual : (1 - chanceOfUsual) / (Rungs - 1));
}
