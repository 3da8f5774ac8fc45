namespace RegimeMonitor.Models.Baselines;

/// <summary>
/// The GJR recursion for the variance h, given a return's deviation d from its mean:
/// h′ = ω + (α + γ·[d &lt; 0])·d² + β·h. Its coefficients can be differentiated, so it serves a filter and a fit.
/// </summary>
internal sealed record VarianceRule(Real Omega, Real Alpha, Real Gamma, Real Beta)
{
    /// <summary>Gives the variance of the return after the one that had this variance and deviation.</summary>
    public Real After(Real variance, double deviation)
    {
        var response = deviation < 0 ? Alpha + Gamma : Alpha;
        return Omega + response * (deviation * deviation) + Beta * variance;
    }
}
