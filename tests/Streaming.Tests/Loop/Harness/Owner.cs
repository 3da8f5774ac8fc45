using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging.Abstractions;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Loop;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Tests.Loop.Harness;

/// <summary>
/// One instance of a stage, as a process would hold it. Its loop runs only while the test runs it, so between those
/// calls it is as good as frozen.
/// </summary>
internal sealed class Owner : IDisposable
{
    private readonly Rig rig;
    private readonly StageContext context;
    private readonly StageSession session;
    private bool isDisposed;

    public Owner(Rig rig, IStage stage, Publisher publisher)
    {
        this.rig = rig;
        Seat = new Seat(rig.Committed);
        Metrics = new StageMetrics(Registry.Factory, stage.Topology);
        context = new StageContext(stage, rig.Cluster, publisher, Metrics, rig.Clock, NullLogger.Instance);
        session = new StageSession(context, Seat.Join);
    }

    public Seat Seat { get; }

    public Registry Registry { get; } = new();

    public StageMetrics Metrics { get; }

    public bool IsReady => Metrics.Readiness.Obstacle is null;

    /// <summary>The number of records that it has read, including those that it replayed.</summary>
    public double RecordsRead => Metrics.RecordsIn.Value;

    /// <summary>Runs a takeover by itself, without the loop.</summary>
    public PartitionWorker TakeOver(int partition = 0) =>
        TakeOverOrCancel(partition, TestContext.Current.CancellationToken);

    public PartitionWorker TakeOverOrCancel(int partition, CancellationToken cancel)
    {
        var workers = Takeover.Run(context, Seat, [partition], cancel);
        Flush();
        return Assert.Single(workers);
    }

    /// <summary>Gives the loop the first partition, and runs it until it has taken that over.</summary>
    public Owner Start()
    {
        Seat.Assign(partition: 0);
        RunUntil(() => IsReady);
        return this;
    }

    /// <summary>Does once what the threads beside the loop do at intervals.</summary>
    public void Watch()
    {
        session.StuckWatch.Look();
        session.Lag.Measure();
    }

    public void RunRound() => session.RunRound(CancellationToken.None);

    /// <summary>Runs at least one round, and more until the condition holds.</summary>
    public void RunUntil(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string text = "")
    {
        bool HoldsAfterRound()
        {
            RunRound();
            return condition();
        }

        Wait.Until(HoldsAfterRound, text);
        Flush();
    }

    /// <summary>Runs until the output of all input before the offset is out, and the offset is committed.</summary>
    public void RunTo(long offset) => RunUntil(() => rig.Committed[0] == offset);

    /// <summary>Lets the time for a checkpoint come, and runs until the checkpoint is written.</summary>
    public void Checkpoint()
    {
        var before = Metrics.Checkpoints.Value;
        rig.Clock.Advance(context.Topology.CheckpointInterval);
        RunUntil(() => Metrics.Checkpoints.Value > before);
    }

    /// <summary>Waits until the broker has all that this owner has sent.</summary>
    public void Flush() => context.Publisher.Acknowledged().WaitAsync(Wait.Limit).Join();

    /// <summary>Stops the loop as a process that is asked to stop does.</summary>
    public void Dispose()
    {
        if (isDisposed)
        {
            return;
        }

        isDisposed = true;
        session.Dispose();
        Flush();
        context.Publisher.Dispose();
    }
}
