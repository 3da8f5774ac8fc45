using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Health;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>
/// The loop of one stage, for as long as its Kafka clients live. Each round hears from the consumer group, pushes
/// records through their partitions' pipelines, publishes the results, and checkpoints.
/// </summary>
internal sealed partial class StageSession : IGroupListener, IDisposable
{
    private static readonly TimeSpan Round = TimeSpan.FromMilliseconds(25);

    // A rebalance leaves a new member without partitions for a moment. After this long, it will get none.
    private static readonly TimeSpan IdleWarningAfter = TimeSpan.FromSeconds(5);

    private readonly StageContext context;
    private readonly ActivePartitions active;
    private readonly IGroupMembership membership;
    private readonly TakeoverQueue takeovers;
    private readonly Ownership ownership;
    private readonly ProgressReporter progress;

    // A failure may have left a pipeline halfway through a record, and such a state must not be checkpointed.
    private bool hasFailed;
    private long lastHadPartitionsAt;
    private bool hasWarnedOfIdling;

    /// <param name="context">The stage, and what it runs on.</param>
    /// <param name="joinGroup">Takes a seat in the stage's consumer group, for the listener that it is given.</param>
    public StageSession(StageContext context, Func<IGroupListener, IGroupMembership> joinGroup)
    {
        this.context = context;
        Lag = new LagMeter(context);
        StuckWatch = new StuckWatch(context);
        active = new ActivePartitions(context, Lag, StuckWatch);
        membership = joinGroup(this);
        takeovers = new TakeoverQueue(context, membership);
        ownership = new Ownership(membership.TryCommit, context.Clock);
        progress = new ProgressReporter(context.Publisher, membership);
        lastHadPartitionsAt = context.Clock.GetTimestamp();
    }

    public LagMeter Lag { get; }

    public StuckWatch StuckWatch { get; }

    /// <summary>Runs round after round, until it is stopped or fails.</summary>
    public void Run(CancellationToken stop)
    {
        try
        {
            while (!stop.IsCancellationRequested)
            {
                RunRound(stop);
            }
        }
        finally
        {
            context.Report(Concern.Waiting, "it is stopping");
        }
    }

    /// <summary>Does one short round of work. If it throws, the session can only be disposed of.</summary>
    public void RunRound(CancellationToken stop)
    {
        try
        {
            StuckWatch.BeginRound(active.IsBehind);
            membership.Poll();
            takeovers.Advance().ForEach(BeginReading);
            var isOwner = ownership.Confirm(progress.Acknowledged);
            context.Report(Concern.Waiting, WhatItWaitsFor(isOwner));
            WarnIfIdle();
            if (isOwner)
            {
                Work();
            }
            else
            {
                stop.WaitHandle.WaitOne(Round);
            }
        }
        catch
        {
            hasFailed = true;
            throw;
        }
    }

    public void OnAssigned(List<int> partitions)
    {
        LogAssigned(context.Logger, context.InputName, partitions);
        takeovers.Add(partitions);
    }

    public void OnRemoved(List<int> partitions, bool isOrderly)
    {
        LogRemoved(context.Logger, isOrderly ? "Handing over" : "Lost", context.InputName, partitions);
        takeovers.Remove(partitions);
        var leaving = active.WorkersOf(partitions);
        if (isOrderly && !hasFailed && leaving.Count > 0)
        {
            Handover.Attempt(context, membership, leaving);
        }

        foreach (var worker in leaving)
        {
            progress.Forget(worker);
            active.Remove(worker);
        }
    }

    public void OnTrouble() => ownership.Doubt();

    /// <summary>Finishes the work in flight, checkpoints and leaves the group, as far as the broker allows.</summary>
    public void Dispose()
    {
        takeovers.Dispose();
        OnRemoved([.. active.Partitions], isOrderly: context.Cluster.IsReachable);
        membership.Dispose();
        active.Dispose();
        context.Report(Concern.Writes, obstacle: null);
        context.Report(Concern.Stuck, obstacle: null);
    }

    private void BeginReading(PartitionWorker worker)
    {
        LogRestored(context.Logger, context.InputName, worker.Partition, worker.Position);
        active.Add(worker);
        progress.Begin(worker);
    }

    private string? WhatItWaitsFor(bool isOwner)
    {
        if (context.Cluster.Obstacle is { } obstacle)
        {
            return obstacle;
        }

        if (!membership.HasJoined)
        {
            return $"it is joining the group {context.Group}";
        }

        if (!takeovers.IsIdle)
        {
            return "it is restoring its partitions";
        }

        return isOwner ? null : $"it is asking the group {context.Group} whether its partitions are still its own";
    }

    private void WarnIfIdle()
    {
        var isIdle = membership.HasJoined && takeovers.IsIdle && active.Partitions.Count == 0;
        if (!isIdle)
        {
            lastHadPartitionsAt = context.Clock.GetTimestamp();
            hasWarnedOfIdling = false;
        }
        else if (!hasWarnedOfIdling && context.Clock.GetElapsedTime(lastHadPartitionsAt) > IdleWarningAfter)
        {
            hasWarnedOfIdling = true;
            LogIdle(context.Logger, context.InputName);
        }
    }

    /// <summary>
    /// The work between records comes first. A slow record outlasts the lease, so work that came after it would never
    /// be done while such records keep coming.
    /// </summary>
    private void Work()
    {
        progress.Report(active.Workers);
        active.Maintain(progress.Acknowledged);
        active.ProcessRecords(Round, onOvertaken: RestoreAgain);
    }

    /// <summary>Retention has overtaken a partition while it was being read. A takeover knows how to go on.</summary>
    private void RestoreAgain(int partition)
    {
        OnRemoved([partition], isOrderly: true);
        takeovers.Add([partition]);
    }

    [LoggerMessage(
        LogLevel.Warning,
        "{Topic} has fewer partitions than this stage has instances, so this one reads none of it and only stands by"
    )]
    private static partial void LogIdle(ILogger logger, string topic);

    [LoggerMessage(LogLevel.Information, "Given {Topic} partitions [{Partitions}]")]
    private static partial void LogAssigned(ILogger logger, string topic, List<int> partitions);

    [LoggerMessage(LogLevel.Information, "Reading {Topic} partition {Partition} from offset {Offset}")]
    private static partial void LogRestored(ILogger logger, string topic, int partition, long offset);

    [LoggerMessage(LogLevel.Information, "{How} {Topic} partitions [{Partitions}]")]
    private static partial void LogRemoved(ILogger logger, string how, string topic, List<int> partitions);
}
