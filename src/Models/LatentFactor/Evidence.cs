namespace RegimeMonitor.Models.LatentFactor;

/// <summary>What an observation says, supposing that the filter is in one particular state.</summary>
/// <param name="LogDensity">The observation's log density in this state.</param>
/// <param name="Residual">Its error in this state, in standard deviations.</param>
/// <param name="ShockMean">The mean of the factor's next shock, given the observation.</param>
/// <param name="ShockVariance">The variance of that shock, given the observation.</param>
internal readonly record struct Evidence(double LogDensity, double Residual, double ShockMean, double ShockVariance)
{
    /// <summary>The evidence of a return that only serves as a lag, and so says nothing about the regime.</summary>
    public static Evidence None => new(LogDensity: 0, Residual: 0, ShockMean: 0, ShockVariance: 1);
}
