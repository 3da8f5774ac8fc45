using Microsoft.Extensions.Logging;
using Prometheus;
using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Streaming.Stored;

namespace RegimeMonitor.Recalibrate;

/// <summary>
/// Reads states, and writes fits to the journal. When a fit ends is a matter of timing, so no replay could give the
/// same output, and the stage needs no stored settings for one.
/// </summary>
/// <param name="policies">What is fitted, and when.</param>
/// <param name="schedule">Runs a fit, off the polling thread.</param>
/// <param name="metrics">Where the fits are counted.</param>
/// <param name="logger">Is told of each fit's outcome.</param>
internal sealed class RecalibrateStage(
    BySymbol<RefitPolicy> policies,
    Action<Action> schedule,
    IMetricFactory metrics,
    ILogger logger
) : IStage
{
    private readonly Fitter fitter = new(schedule, new FitMetrics(metrics), logger);

    public Topology Topology => Topologies.Recalibrate;

    /// <summary>How many returns each symbol needs for a fit. They are stored for <c>backfill</c> to read.</summary>
    public string Settings { get; } = StoredRefitSettings.Encode(policies.Select(policy => policy.MinReturns));

    /// <summary>Whether any fit is waiting or running.</summary>
    public bool IsFitting => fitter.IsBusy;

    public IPipeline Open(Snapshot snapshot) => new RecalibratePipeline(snapshot, policies, fitter);
}
