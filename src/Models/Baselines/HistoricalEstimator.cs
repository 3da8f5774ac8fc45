using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.Baselines;

/// <summary>Sets up historical simulation from a sample's last year. There is nothing to estimate.</summary>
internal sealed class HistoricalEstimator : IEstimator
{
    private const int ReturnsInYear = 250;
    private const double BandwidthPerSpread = 0.3;

    public Abilities Abilities { get; } = new(HistoricalModel.Name);

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous)
    {
        var lastYear = sample.Series[0].TakeLast(ReturnsInYear).ToArray();
        var bandwidth = BandwidthPerSpread * sample.Scalings[0].Spread;
        return FitReport.OfFixed(new HistoricalModel(lastYear, bandwidth), sample, options with { Regimes = 1 });
    }
}
