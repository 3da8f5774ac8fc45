using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Health;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>Keeps a stage running. After a Kafka failure it goes back to its checkpoint, with new clients.</summary>
internal sealed class StageRunner
{
    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LagInterval = TimeSpan.FromSeconds(1);

    // A stage that has been told to stop waits this much longer for room in the producer's queue.
    private static readonly TimeSpan StopGrace = TimeSpan.FromSeconds(15);

    private readonly IStage stage;
    private readonly Cluster cluster;
    private readonly StageMetrics metrics;
    private readonly ILogger logger;
    private readonly string input;

    public StageRunner(IStage stage, Cluster cluster, StageMetrics metrics, ILogger logger)
    {
        this.stage = stage;
        this.cluster = cluster;
        this.metrics = metrics;
        this.logger = logger;
        input = cluster.Topics.InputOf(stage.Topology);
        metrics.Readiness.Set(input, Concern.Waiting, "it is starting");
    }

    /// <summary>Blocks until stopped.</summary>
    /// <exception cref="FatalException">The stage cannot go on.</exception>
    public void Run(CancellationToken stop)
    {
        using var abandon = new CancellationTokenSource();
        using var registration = stop.Register(() => abandon.CancelAfter(StopGrace));
        var restarts = new Restarts(cluster, cluster.Topics.Group(stage.Topology.Name), logger, ReportFailure);
        restarts.Run(() => RunSession(stop, abandon.Token), stop);
    }

    private void RunSession(CancellationToken stop, CancellationToken abandon)
    {
        using var publisher = new Publisher(cluster, abandon);
        var context = new StageContext(stage, cluster, publisher, metrics, TimeProvider.System, logger);
        using var session = new StageSession(context, JoinGroup);

        // Each has a thread of its own, since the loop may be stuck and a question to the broker may go unanswered.
        using var stuckWatch = new Repeater(WatchInterval, session.StuckWatch.Look);
        using var writeWatch = new Repeater(WatchInterval, new WriteWatch(context).Look);
        using var lagMeter = new Repeater(LagInterval, session.Lag.Measure);
        try
        {
            session.Run(stop);
        }
        catch (DeliveryException error)
        {
            throw publisher.CauseOf(error);
        }

        GroupMembership JoinGroup(IGroupListener listener) => new(cluster, context.Group, context.InputName, listener);
    }

    private void ReportFailure(string? cause)
    {
        metrics.Readiness.Set(input, Concern.Failure, cause);
        if (cause is not null)
        {
            metrics.Restarts.Inc();
        }
    }
}
