using Microsoft.Extensions.Logging;
using Prometheus;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming;
using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Health;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Loop;
using RegimeMonitor.Streaming.Messages;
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
    // How many states are read back at the start, over all partitions. That takes a few seconds.
    private const int PastStates = 400_000;

    // How many previews are read back. An open bar whose last preview is older comes back when its price next moves.
    private const int PastPreviews = 100_000;

    // Records gather for this long once all have been read. Waking up for each would cost more than taking it in.
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    private readonly StageMetrics metrics = new(metricFactory, Topologies.Web);
    private readonly SetAsideLog setAsideLog = new(logger, TimeProvider.System);
    private volatile bool isLoaded;

    /// <summary>One of the words of <see cref="FeedStatus"/>.</summary>
    public string Status
    {
        get
        {
            if (!cluster.IsReachable)
            {
                return FeedStatus.NoBroker;
            }

            return isLoaded ? FeedStatus.Live : FeedStatus.Loading;
        }
    }

    public Readiness Readiness => metrics.Readiness;

    public void Run(CancellationToken stop)
    {
        Report(Concern.Waiting, "it is starting");
        var restarts = new Restarts(cluster, cluster.Topics.ViewerGroup, logger, cause =>
            Report(Concern.Failure, cause)
        );
        restarts.Run(() => Follow(stop), stop);
    }

    private void Report(Concern concern, string? obstacle) => Readiness.Set(loop: "", concern, obstacle);

    private void Follow(CancellationToken stop)
    {
        isLoaded = false;
        using var follower = new TopicFollower(cluster, stop, [.. TopicsToFollow()]);
        while (!stop.IsCancellationRequested)
        {
            if (follower.Poll(TimeSpan.Zero) is { } record)
            {
                Take(record);
            }
            else
            {
                stop.WaitHandle.WaitOne(Pause);
            }

            if (!isLoaded && follower.HasCaughtUp)
            {
                RecallQuietSymbols(stop);
                isLoaded = true;
            }

            Report(Concern.Waiting, WhatItWaitsFor());
        }
    }

    private IEnumerable<(Topic Topic, int? Last)> TopicsToFollow()
    {
        yield return (Topic.States, PastStates / cluster.Partitions);
        yield return (Topic.Parameters, null);
        yield return (Topic.Alerts, AlertLog.Capacity);
        if (cluster.HasPreviews())
        {
            yield return (Topic.Previews, PastPreviews / cluster.Partitions);
        }
    }

    private string? WhatItWaitsFor() =>
        Status switch
        {
            FeedStatus.NoBroker => cluster.Obstacle,
            FeedStatus.Loading => "it is reading the topics",
            _ => null,
        };

    /// <summary>This stage writes nothing, so a record that throws is only counted and logged.</summary>
    private void Take(Received record)
    {
        metrics.RecordsIn.Inc();
        try
        {
            board.Take(record);
        }
        catch (Exception error) when (Failures.IsFault(error))
        {
            metrics.CountRejection(RejectionReasons.SetAside);
            setAsideLog.Write(Rejection.OfFault(error, record.Key, record.Source));
        }
    }

    /// <summary>
    /// The states of a quiet or daily symbol soon leave the topic. The checkpoints of Alerts still have its last state,
    /// and those of Recalibrate have its returns.
    /// </summary>
    private void RecallQuietSymbols(CancellationToken stop)
    {
        try
        {
            foreach (var watch in CheckpointViewer.Symbols(cluster, Topologies.Alerts, StoredWatch.Read, stop))
            {
                if (watch.Shown is { } state)
                {
                    board.RecallState(state, watch.Calibration);
                }
            }

            foreach (var window in CheckpointViewer.Symbols(cluster, Topologies.Recalibrate, StoredWindow.Read, stop))
            {
                board.RecallReturns(window.Symbol, window.Last, window.Returns);
            }
        }
        catch (Exception error) when (error is FatalException || Failures.IsFromKafka(error) || Binary.IsDamage(error))
        {
            var cause = Failures.IsFromKafka(error)
                ? KafkaFailure.Of(error, cluster.Topics.ViewerGroup).Cause
                : error.Message;
            LogNotRecalled(logger, cluster.Clients.Redact(cause));
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Quiet symbols may be missing from the dashboard, since the checkpoints cannot be read: {Reason}"
    )]
    private static partial void LogNotRecalled(ILogger logger, string reason);
}
