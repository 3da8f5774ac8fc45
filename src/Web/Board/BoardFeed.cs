using Microsoft.Extensions.Logging;
using Prometheus;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Streaming;
using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Loop;
using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Streaming.Stored;

namespace RegimeMonitor.Web.Board;

/// <summary>The web stage's loop: it fills the board from the topics, and keeps no state of its own.</summary>
internal sealed partial class BoardFeed(
    Cluster cluster,
    MarketBoard board,
    IMetricFactory metricFactory,
    ILogger logger
)
{
    public const string Live = "live";

    // Some seconds of reading at the start.
    private const int PastStates = 400_000;

    private readonly StageMetrics metrics = new(metricFactory, Topologies.Web);
    private volatile bool isLoaded;

    public string Status =>
        !cluster.IsReachable ? "no-broker"
        : isLoaded ? Live
        : "loading";

    public void Run(CancellationToken stop)
    {
        using var follower = new TopicFollower(
            cluster,
            stop,
            (Topic.States, PastStates / cluster.Partitions),
            (Topic.Parameters, null),
            (Topic.Alerts, AlertLog.Capacity)
        );
        while (!stop.IsCancellationRequested)
        {
            if (follower.Poll(TimeSpan.FromMilliseconds(50)) is { } record)
            {
                board.Take(record);
                metrics.RecordsIn.Inc();
            }

            if (!isLoaded && follower.HasCaughtUp)
            {
                RecallQuietSymbols(stop);
                isLoaded = true;
            }

            metrics.SetReady("", Status == Live);
        }
    }

    /// <summary>The states of a quiet or daily symbol soon leave the topic. Other stages' checkpoints have its last, and its returns.</summary>
    private void RecallQuietSymbols(CancellationToken stop)
    {
        try
        {
            foreach (var watch in CheckpointViewer.Symbols(cluster, Topologies.Alerts, StoredWatch.Read, stop))
            {
                if (watch.Shown is { } state)
                {
                    board.Recall(state, watch.Calibration);
                }
            }

            foreach (var window in CheckpointViewer.Symbols(cluster, Topologies.Recalibrate, StoredWindow.Read, stop))
            {
                board.Recall(window.Symbol, window.Last, window.Returns.ToArray());
            }
        }
        catch (Exception error) when (error is FatalException || Failures.IsFromKafka(error) || Binary.IsDamage(error))
        {
            LogNotRecalled(logger, cluster.Clients.Redact(error.Message));
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Quiet symbols may be missing from the dashboard, since the checkpoints cannot be read: {Reason}"
    )]
    private static partial void LogNotRecalled(ILogger logger, string reason);
}
