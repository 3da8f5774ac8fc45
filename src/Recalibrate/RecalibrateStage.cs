using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Prometheus;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Recalibrate;

/// <summary>States in; fits out, to the journal. Its output depends on timing, so nothing is replayed under old settings.</summary>
internal sealed partial class RecalibrateStage : IStage
{
    private readonly ILogger logger;
    private readonly Dictionary<string, Counter.Child> fits;
    private readonly Histogram duration;

    /// <param name="policies">What is fitted, and when.</param>
    /// <param name="schedule">Runs a fit, off the polling thread.</param>
    /// <param name="metrics">Where the fits are counted.</param>
    /// <param name="logger">Is told of each fit's outcome.</param>
    public RecalibrateStage(
        BySymbol<RefitPolicy> policies,
        Action<Action> schedule,
        IMetricFactory metrics,
        ILogger logger
    )
    {
        (Policies, Schedule, this.logger) = (policies, schedule, logger);
        var counter = metrics.CreateCounter(
            "regime_fits_total",
            "Fits that have finished, by what became of them.",
            ["outcome"]
        );
        fits = FitOutcome.Codes.ToDictionary(code => code, code => counter.WithLabels(code));
        Pending = metrics.CreateGauge("regime_fits_pending", "Symbols whose fit is waiting or running.");
        duration = metrics.CreateHistogram(
            "regime_fit_duration_seconds",
            "Time that one fit took.",
            new HistogramConfiguration { Buckets = Histogram.ExponentialBuckets(0.01, 2.5, 9) }
        );
    }

    public Topology Topology => Topologies.Recalibrate;

    public BySymbol<RefitPolicy> Policies { get; }

    public Action<Action> Schedule { get; }

    public Gauge Pending { get; }

    public IPipeline Open(Snapshot snapshot) => new RecalibratePipeline(this, snapshot);

    /// <summary>Fits, counts and logs. One symbol's failure must not stop the fits of the others.</summary>
    public FitOutcome Fit(string symbol, FitRequest request)
    {
        var start = Stopwatch.GetTimestamp();
        FitOutcome outcome;
        try
        {
            outcome = Refit.Run(request);
        }
        catch (Exception error)
        {
            LogFailed(logger, error, symbol);
            outcome = new FitOutcome(
                FitOutcome.Failed,
                null,
                "the fit failed unexpectedly. Recalibrate's log has the cause"
            );
        }

        duration.Observe(Stopwatch.GetElapsedTime(start).TotalSeconds);
        fits[outcome.Code].Inc();
        if (outcome.Fit is { } fit)
        {
            LogFitted(logger, symbol, request.Returns.Length, fit.Version);
        }
        else
        {
            LogDeclined(logger, symbol, outcome.Code, outcome.Reason);
        }

        return outcome;
    }

    [LoggerMessage(LogLevel.Information, "Fitted {Symbol} on {Count} returns: version {Version}")]
    private static partial void LogFitted(ILogger logger, string symbol, int count, string version);

    [LoggerMessage(LogLevel.Information, "No new parameters for {Symbol} ({Outcome}): {Reason}")]
    private static partial void LogDeclined(ILogger logger, string symbol, string outcome, string? reason);

    [LoggerMessage(LogLevel.Error, "The fit of {Symbol} failed")]
    private static partial void LogFailed(ILogger logger, Exception error, string symbol);
}
