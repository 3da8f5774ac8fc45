using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.Baselines;

/// <summary>
/// The RiskMetrics baseline: normal errors, no mean, and a variance that is an exponentially weighted mean of squared
/// returns. That is a GARCH model with nothing to estimate.
/// </summary>
internal sealed class EwmaEstimator : IEstimator
{
    private const double Decay = 0.94;

    // A trace of an ω, as a share of the sample's variance, keeps the variance positive through a run of zeros.
    private const double OmegaShare = 1e-12;

    public Abilities Abilities { get; } = new("ewma");

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous)
    {
        var variance = sample.Series[0].Average(value => value * value);
        var rule = new VarianceRule(Omega: OmegaShare * variance, Alpha: 1 - Decay, Gamma: 0, Beta: Decay);
        var model = new GjrModel(mean: 0, rule, variance, nu: null, skew: null);
        return FitReport.OfFixed(model, sample, options with { Regimes = 1 });
    }
}
