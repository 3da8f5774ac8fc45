using Prometheus;
using RegimeMonitor.Analysis.Forecasting;

namespace RegimeMonitor.Recalibrate;

/// <summary>The Prometheus series about the fits of this process.</summary>
internal sealed class FitMetrics
{
    private readonly Dictionary<string, Counter.Child> byOutcome;
    private readonly Histogram duration;

    public FitMetrics(IMetricFactory factory)
    {
        var fits = factory.CreateCounter(
            "regime_fits_total",
            "Fits that have finished, by what became of them.",
            ["outcome"]
        );
        byOutcome = FitOutcome.Codes.ToDictionary(code => code, code => fits.WithLabels(code));

        Pending = factory.CreateGauge("regime_fits_pending", "Symbols whose fit is waiting or running.");

        var buckets = Histogram.ExponentialBuckets(start: 0.01, factor: 2.5, count: 9);
        duration = factory.CreateHistogram(
            "regime_fit_duration_seconds",
            "Time that one fit took.",
            new HistogramConfiguration { Buckets = buckets }
        );
    }

    public Gauge Pending { get; }

    public void Finished(FitOutcome outcome, TimeSpan took)
    {
        duration.Observe(took.TotalSeconds);
        byOutcome[outcome.Code].Inc();
    }
}
