using System.Diagnostics;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>Checkpoints one partition. The state is copied on the caller's thread, and written while input flows on.</summary>
internal sealed partial class Checkpointer(StageContext context, PartitionWorker worker, CheckpointPlanner planner)
{
    private (long Input, long Side) saved = (-1, -1);
    private long savedAt;
    private long rejectionsSeenAt = Stopwatch.GetTimestamp();
    private bool hasWarned;

    /// <summary>The latest checkpoint. It fails if a record that it covers was not delivered.</summary>
    public Task InFlight { get; private set; } = Task.CompletedTask;

    public bool HasChanges =>
        saved != (worker.Position, worker.SidePosition) || worker.Pipeline.Store!.Changed.Count > 0;

    public bool IsDue =>
        InFlight.IsCompletedSuccessfully
        && HasChanges
        && (
            Stopwatch.GetElapsedTime(savedAt) >= context.Topology.CheckpointInterval
            || worker.Position - saved.Input
                >= context.Cluster.Kind.MaxRecordsBetweenCheckpoints(worker.Pipeline.Store!.Symbols.Count)
        );

    public Task Start()
    {
        var store = worker.Pipeline.Store!;
        var plan = planner.Plan(
            store,
            new Marker
            {
                InputOffset = worker.Position,
                SideOffset = worker.SidePosition,
                OutputOffsets = context.Topology.Derived.ToDictionary(
                    topic => topic,
                    topic => context.Publisher.EndOf(topic, worker.Partition)
                ),
                SymbolCount = store.Symbols.Count,
                PartitionCount = context.Cluster.Partitions,
                Settings = context.Settings,
                Shared = worker.Pipeline.SaveShared(),
            }
        );
        (saved, savedAt) = ((worker.Position, worker.SidePosition), Stopwatch.GetTimestamp());
        if (
            !hasWarned
            && plan.Symbols.Sum(record => (long)record.Value.Length) > context.Cluster.Kind.SafeCheckpointBytes
        )
        {
            hasWarned = true;
            LogTooLarge(context.Logger, worker.Partition);
        }

        return InFlight = WriteAsync(plan, after: Task.WhenAll(InFlight, context.Publisher.Acknowledged()));
    }

    private async Task WriteAsync(CheckpointPlan plan, Task after)
    {
        await after.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        plan.Symbols.ForEach(record => Send(record.Key, record.Value));
        await context.Publisher.Acknowledged();
        Send(plan.Marker.Key, plan.Marker.Value);
        await context.Publisher.Acknowledged();
        plan.Obsolete.ForEach(key => Send(key, null));
        context.Metrics.Checkpoints.Inc();
        if (
            context.Topology.Derived.Contains(Topic.Rejected)
            && Stopwatch.GetElapsedTime(rejectionsSeenAt).TotalMinutes >= 1
        )
        {
            rejectionsSeenAt = Stopwatch.GetTimestamp();
            _ = Task.Run(NoteEndOfRejections);
        }
    }

    /// <summary>Ingest writes there too, and a takeover would have to read all that it wrote since this stage last did.</summary>
    private void NoteEndOfRejections()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(5));
        context.Publisher.NoteEnd(
            Topic.Rejected,
            worker.Partition,
            context.Cluster.Bounds(Topic.Rejected, [worker.Partition], patience.Token)[worker.Partition].High
        );
    }

    private void Send(CheckpointKey key, byte[]? value) =>
        context.Publisher.Send(context.Topology.Checkpoints!.Value, worker.Partition, key.ToString(), value);

    [LoggerMessage(
        LogLevel.Warning,
        "Partition {Partition} has more state than the embedded broker is sure to keep, so a restart may fail. Use more --partitions, or Kafka"
    )]
    private static partial void LogTooLarge(ILogger logger, int partition);
}
