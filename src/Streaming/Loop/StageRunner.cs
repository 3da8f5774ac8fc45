using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>Keeps a stage running. After a Kafka failure it starts again from its checkpoint, with new clients.</summary>
internal sealed partial class StageRunner(IStage stage, Cluster cluster, StageMetrics metrics, ILogger logger)
{
    private static readonly TimeSpan RestartDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan StopGrace = TimeSpan.FromSeconds(15);

    /// <summary>Blocks until stopped.</summary>
    /// <exception cref="FatalException">The stage cannot go on.</exception>
    public void Run(CancellationToken stop)
    {
        metrics.SetReady(stage.Topology.InputName ?? cluster.Topics[stage.Topology.Input], false);
        using var abandon = new CancellationTokenSource();
        using var registration = stop.Register(() => abandon.CancelAfter(StopGrace));
        while (!stop.IsCancellationRequested)
        {
            try
            {
                using var publisher = new Publisher(cluster, abandon.Token);
                using var session = new StageSession(new StageContext(stage, cluster, publisher, metrics, logger));
                session.Run(stop);
            }
            catch (Exception error) when (Failures.IsFromKafka(error))
            {
                LogRestart(logger, cluster.Clients.Redact(error.Message));
                metrics.Restarts.Inc();
                stop.WaitHandle.WaitOne(RestartDelay);
            }
            catch (OperationCanceledException) when (abandon.IsCancellationRequested)
            {
                // Stopped with a full queue and no broker. The next owner replays what was not delivered.
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Going back to the last checkpoint after a Kafka failure: {Reason}")]
    private static partial void LogRestart(ILogger logger, string reason);
}
