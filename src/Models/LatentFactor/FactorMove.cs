namespace RegimeMonitor.Models.LatentFactor;

/// <summary>Where the factor goes in one step from a given regime. Its next value is written w′.</summary>
/// <param name="ToLow">P(w′ &lt; τ).</param>
/// <param name="ToHigh">P(w′ ≥ τ).</param>
/// <param name="MomentLow">E[w′; w′ &lt; τ].</param>
/// <param name="MomentHigh">E[w′; w′ ≥ τ].</param>
internal readonly record struct FactorMove(double ToLow, double ToHigh, double MomentLow, double MomentHigh)
{
    /// <summary>Gives the chance that the next regime is this one.</summary>
    public double To(int regime) => regime == 0 ? ToLow : ToHigh;
}
