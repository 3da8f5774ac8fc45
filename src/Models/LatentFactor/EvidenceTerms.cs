namespace RegimeMonitor.Models.LatentFactor;

/// <summary>The <see cref="Evidence"/> that a likelihood needs, in numbers that can be differentiated.</summary>
/// <param name="LogDensity">The observation's log density in this state.</param>
/// <param name="ShockMean">The mean of the factor's next shock, given the observation.</param>
/// <param name="ShockVariance">The variance of that shock, given the observation.</param>
internal readonly record struct EvidenceTerms(Real LogDensity, Real ShockMean, Real ShockVariance)
{
    /// <summary>The evidence of a return that only serves as a lag, and so says nothing about the regime.</summary>
    public static EvidenceTerms None => new(LogDensity: 0, ShockMean: 0, ShockVariance: 1);
}
