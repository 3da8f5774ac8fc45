namespace RegimeMonitor.Models.Fitting;

/// <summary>
/// The ways in which a fit departs from the maximum likelihood of the returns alone, in order to forecast better.
/// docs/backtests.md has the reasons. The default departs in no way.
/// </summary>
/// <param name="ShrinksSkew">
/// Whether a prior pulls the skew towards its usual value. A window holds too few large losses to tell the skew, and
/// one with no crash makes the lower tail too thin.
/// </param>
/// <param name="FavoursRecent">
/// Whether recent returns weigh more than old ones. The level to which volatility returns drifts over the years.
/// </param>
/// <param name="UsesRanges">Whether the model also learns from each bar's range.</param>
internal readonly record struct Guidance(bool ShrinksSkew, bool FavoursRecent, bool UsesRanges = false)
{
    // The mean and standard deviation of the normal prior on the skew's logarithm.
    private const double UsualLogSkew = -0.1;
    private const double LogSkewDeviation = 0.04;

    // A return's weight halves over this share of the window, but never in fewer than this many returns.
    private const double HalfLifeInWindows = 0.4;
    private const double ShortestHalfLife = 1000;

    /// <summary>What the prior adds to the log-likelihood, up to a constant.</summary>
    /// <param name="skew">The errors' skew, or null if they are symmetric.</param>
    public Real LogPrior(Real? skew)
    {
        if (!ShrinksSkew || skew is null)
        {
            return 0;
        }

        var distance = (Real.Log(skew.Value) - UsualLogSkew) / LogSkewDeviation;
        return -0.5 * distance * distance;
    }

    /// <summary>The weight of each return's log density, oldest first. The weights have a mean of 1.</summary>
    public double[] Weights(int count)
    {
        var halfLife = FavoursRecent ? Math.Max(ShortestHalfLife, HalfLifeInWindows * count) : double.PositiveInfinity;
        var latest = count - 1;
        var weights = Arrays.Of(count, t => Math.Pow(0.5, (latest - t) / halfLife));
        return weights.Times(1 / weights.Average());
    }
}
