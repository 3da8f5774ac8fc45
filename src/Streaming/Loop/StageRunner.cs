using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>Keeps a stage running. After a Kafka failure it goes back to its checkpoint, with new clients.</summary>
internal sealed partial class StageRunner(IStage stage, Cluster cluster, StageMetrics metrics, ILogger logger)
{
    private static readonly TimeSpan RestartDelay = TimeSpan.FromSeconds(1);

    // A stage that has been told to stop waits this much longer for room in the producer's queue.
    private static readonly TimeSpan StopGrace = TimeSpan.FromSeconds(15);

    /// <summary>Blocks until stopped.</summary>
    /// <exception cref="FatalException">The stage cannot go on.</exception>
    public void Run(CancellationToken stop)
    {
        metrics.SetReady(cluster.Topics.InputOf(stage.Topology), isReady: false);
        using var abandon = new CancellationTokenSource();
        using var registration = stop.Register(() => abandon.CancelAfter(StopGrace));
        while (!stop.IsCancellationRequested)
        {
            try
            {
                RunSession(stop, abandon.Token);
            }
            catch (Exception error) when (Failures.IsFromKafka(error))
            {
                LogRestart(logger, cluster.Clients.Redact(error.Message));
                metrics.Restarts.Inc();
                stop.WaitHandle.WaitOne(RestartDelay);
            }
            catch (OperationCanceledException) when (abandon.IsCancellationRequested)
            {
                // The stage was stopped with a full queue and no broker. The next owner replays what was not delivered.
            }
        }
    }

    private void RunSession(CancellationToken stop, CancellationToken abandon)
    {
        using var publisher = new Publisher(cluster, abandon);
        var context = new StageContext(stage, cluster, publisher, metrics, TimeProvider.System, logger);
        using var session = new StageSession(context, JoinGroup);
        session.Run(stop);

        GroupMembership JoinGroup(IGroupListener listener) => new(cluster, context.Group, context.InputName, listener);
    }

    [LoggerMessage(LogLevel.Warning, "Going back to the last checkpoint after a Kafka failure: {Reason}")]
    private static partial void LogRestart(ILogger logger, string reason);
}
