using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Panel;

/// <summary>
/// All that one row of returns says in one regime. Its errors ε have the covariance Ω = D + ππ′, where D is diagonal
/// and π are the loadings. Sherman and Morrison's formula reduces their density to three sums over the members.
/// </summary>
/// <param name="Independent">The log density that the errors would have with no common shock.</param>
/// <param name="Along">π′D⁻¹ε, which is how far the errors point along the loadings.</param>
/// <param name="Strength">π′D⁻¹π, which is the precision with which the row measures the common shock.</param>
internal readonly record struct RowSums(Real Independent, Real Along, Real Strength)
{
    /// <summary>
    /// The row's log density, and the mean and variance that it implies for the latent factor's next shock.
    /// </summary>
    /// <param name="rho">The correlation between that shock and the common one.</param>
    public EvidenceTerms Weigh(Real rho)
    {
        // Given the row, the common shock has this mean, and a variance of 1/(1 + Strength).
        var commonShock = Along / (1 + Strength);
        var logDensity = Independent + 0.5 * (Along * commonShock - Real.Log(1 + Strength));
        var shockMean = rho * commonShock;
        var shockVariance = Real.OneLessSquare(rho) + rho * rho / (1 + Strength);
        return new EvidenceTerms(logDensity, shockMean, shockVariance);
    }
}
