namespace RegimeMonitor.Models.Fitting;

/// <summary>Where a fit departs from maximum likelihood in order to forecast better. docs/backtests.md has the evidence.</summary>
/// <param name="ShrinksSkew">A window holds too few large losses to tell the skew, and one with no crash makes the lower tail too thin.</param>
/// <param name="FavoursRecent">The level to which volatility returns drifts over the years.</param>
internal readonly record struct Guidance(bool ShrinksSkew, bool FavoursRecent)
{
    private const double UsualLogSkew = -0.1;
    private const double LogSkewDeviation = 0.04;
    private const double ShortestHalfLife = 1000;
    private const double HalfLifeInWindows = 0.4;

    public Real LogPrior(Real? skew) =>
        ShrinksSkew && skew is { } known && (Real.Log(known) - UsualLogSkew) / LogSkewDeviation is var distance
            ? -0.5 * distance * distance
            : 0;

    /// <summary>Of each return's log density. Their mean is 1.</summary>
    public double[] Weights(int count)
    {
        var halfLife = FavoursRecent ? Math.Max(ShortestHalfLife, HalfLifeInWindows * count) : double.PositiveInfinity;
        var weights = Arrays.Of(count, t => Math.Pow(0.5, (count - 1 - t) / halfLife));
        return weights.Times(1 / weights.Average());
    }
}
