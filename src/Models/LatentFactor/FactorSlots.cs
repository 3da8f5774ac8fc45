using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.LatentFactor;

/// <summary>Where a search keeps the factor's α and τ.</summary>
internal sealed class FactorSlots
{
    // The threshold stays within this many standard deviations of the factor, so that both regimes occur.
    private const double ThresholdReach = 3.5;
    private const double ThresholdUncertainty = 10;

    private readonly Slot alpha;
    private readonly Slot tau;
    private readonly bool hasUnitRoot;

    public FactorSlots(SearchSpace space, FitOptions options, int observations)
    {
        if (options.Regimes == 1)
        {
            // With one regime the factor has no effect, and there is nothing to estimate.
            alpha = Slot.Fixed(0);
            tau = Slot.Fixed(0);
        }
        else if (options.UnitRoot)
        {
            // The threshold moves in the standard deviation that the random walk has at the end of the sample.
            hasUnitRoot = true;
            alpha = Slot.Fixed(1);
            tau = space.Location(centre: 0, unit: Math.Sqrt(observations), ThresholdReach, ThresholdUncertainty);
        }
        else
        {
            alpha = space.Correlation(min: -0.99, max: 0.99999, uncertainty: 15);
            tau = AddStationaryThreshold(space, alpha);
        }
    }

    public FactorTerms Read(Real[] point) => new(alpha.Read(point), tau.Read(point), hasUnitRoot);

    public void Write(double[] point, Factor factor)
    {
        alpha.Write(point, factor.Alpha);
        tau.Write(point, factor.Tau);
    }

    /// <summary>The search moves τ/√V and not τ, so that a change in α does not change the regimes' shares.</summary>
    private static Slot AddStationaryThreshold(SearchSpace space, Slot alpha)
    {
        Real ToThreshold(Real standardised, Real[] point) =>
            standardised / Real.Sqrt(Real.OneLessSquare(alpha.Read(point)));

        double ToStandardised(double threshold, double[] point) =>
            threshold * Math.Sqrt(1 - Math.Pow(alpha.ValueAt(point), 2));

        var coordinate = new Coordinate(-ThresholdReach, ThresholdReach, ThresholdUncertainty);
        return space.Add(coordinate, ToThreshold, ToStandardised);
    }
}
