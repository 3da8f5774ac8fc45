using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.Baselines;

/// <summary>RiskMetrics: normal errors, no mean, and a variance that decays by 0.94. That is a GARCH with nothing to estimate.</summary>
internal sealed class EwmaEstimator : IEstimator
{
    private const double Decay = 0.94;

    public Abilities Abilities { get; } = new("ewma");

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous)
    {
        // The trace of an ω keeps the variance positive through a run of zeros.
        var variance = sample.Series[0].Average(value => value * value);
        return FitReport.OfFixed(
            new GjrModel(0, new(1e-12 * variance, 1 - Decay, 0, Decay), variance, null, null),
            sample,
            options with
            {
                Regimes = 1,
            }
        );
    }
}
