using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Latent;

/// <summary>One regime's parameters at a search's point, in numbers that can be differentiated.</summary>
internal sealed record RegimeTerms(Real Mean, Real[] Beta, Real Scale, ErrorTerms Errors, Real Rho)
{
    private readonly Real logScale = Real.Log(Scale);
    private readonly Real shockVariance = Real.OneLessSquare(Rho);

    /// <summary>Gives the return less the mean that this regime and the factors give it.</summary>
    public Real DeviationOf(in Observation observation) => observation.Return - Mean.Plus(Beta, observation.Factors);

    /// <summary>Says what a return tells in this regime, from the part of it that its mean and lags leave.</summary>
    public EvidenceTerms Weigh(Real unexplained)
    {
        var error = unexplained / Scale;
        var logDensity = Errors.LogDensity(error) - logScale;

        // The normal score is costly, and is not needed without endogeneity.
        var shockMean = Rho.IsAlwaysZero ? 0 : Rho * Errors.NormalScore(error);
        return new EvidenceTerms(logDensity, shockMean, shockVariance);
    }

    public LatentRegime ToRegime() => new(Mean.Value, Scale.Value, Errors.Nu, Rho.Value) { Skew = Errors.Skew };
}
