using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>
/// Checkpoints one partition. The state is copied on the caller's thread, and written while input flows on.
/// </summary>
internal sealed partial class Checkpointer(
    StageContext context,
    Topic topic,
    PartitionWorker worker,
    CheckpointPlanner planner
)
{
    private static readonly TimeSpan RejectionsLookUpInterval = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan RejectionsLookUpTimeout = TimeSpan.FromSeconds(5);

    // This is the writing of the latest checkpoint. It fails if a record that the checkpoint covers was not delivered.
    private Task writing = Task.CompletedTask;
    private long savedPosition = -1;
    private Dictionary<Topic, long> savedSidePositions = [];
    private long savedAt;
    private long rejectionsLookedUpAt = context.Clock.GetTimestamp();
    private bool hasWarnedOfSize;

    public bool IsDue => writing.IsCompletedSuccessfully && HasChanges && (IsOld || IsFarBehind);

    private bool HasChanges => worker.Position != savedPosition || Store.Changed.Count > 0 || HasReadSideInput;

    private bool HasReadSideInput
    {
        get
        {
            foreach (var (side, position) in worker.SidePositions)
            {
                if (position != savedSidePositions.GetValueOrDefault(side))
                {
                    return true;
                }
            }

            return false;
        }
    }

    private bool IsOld => context.Clock.GetElapsedTime(savedAt) >= context.Topology.CheckpointInterval;

    private bool IsFarBehind =>
        worker.Position - savedPosition >= context.Cluster.Kind.MaxRecordsBetweenCheckpoints(Store.Symbols.Count);

    private ISymbolStore Store =>
        worker.Pipeline.Store ?? throw new InvalidOperationException("A stage with checkpoints must have a store.");

    /// <summary>Starts a checkpoint. The task completes once its marker is acknowledged.</summary>
    public Task Start()
    {
        var plan = planner.Plan(Store, worker.Pipeline.SaveShared(), CurrentMarker());
        savedPosition = worker.Position;
        savedSidePositions = new(worker.SidePositions);
        savedAt = context.Clock.GetTimestamp();
        WarnIfTooLarge(plan);

        var allSentBefore = Task.WhenAll(writing, context.Publisher.Acknowledged());
        writing = WriteAsync(plan, allSentBefore);
        return writing;
    }

    /// <summary>The task completes once a checkpoint of the present state is written.</summary>
    public Task StartIfChanged() => HasChanges ? Start() : writing;

    public void ThrowIfFailed()
    {
        if (writing.IsFaulted)
        {
            writing.Join();
        }
    }

    private Marker CurrentMarker() =>
        new()
        {
            InputOffset = worker.Position,
            LastInput = worker.LastInput,
            SideOffsets = worker.SidePositions.ToDictionary(),
            OutputOffsets = context.Topology.Derived.ToDictionary(
                derived => derived,
                derived => context.Publisher.EndOf(derived, worker.Partition)
            ),
            PartitionCount = context.Cluster.Partitions,
        };

    /// <summary>Each step waits for the one before, so a marker never vouches for a record that may be lost.</summary>
    private async Task WriteAsync(CheckpointPlan plan, Task allSentBefore)
    {
        // Yielding keeps the writing off the loop's thread, even when there is nothing to wait for.
        await allSentBefore.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);

        plan.Symbols.ForEach(record => Send(record.Key, record.Value));
        await context.Publisher.Acknowledged();

        Send(plan.Marker.Key, plan.Marker.Value);
        await context.Publisher.Acknowledged();

        plan.Obsolete.ForEach(key => Send(key, value: null));
        context.Metrics.Checkpoints.Inc();
        LookUpRejectionsIfDue();
    }

    private void Send(CheckpointKey key, byte[]? value) =>
        context.Publisher.Send(topic, worker.Partition, key.ToString(), value);

    /// <summary>
    /// Ingest writes rejections too, which this stage's publisher does not see. Unless the markers keep up with the end
    /// of that topic, a takeover has to read all that Ingest wrote there since this stage last did.
    /// </summary>
    private void LookUpRejectionsIfDue()
    {
        var isDue = context.Clock.GetElapsedTime(rejectionsLookedUpAt) >= RejectionsLookUpInterval;
        if (isDue && context.Topology.Derived.Contains(Topic.Rejected))
        {
            rejectionsLookedUpAt = context.Clock.GetTimestamp();
            _ = Task.Run(NoteEndOfRejections);
        }
    }

    private void NoteEndOfRejections()
    {
        using var patience = new CancellationTokenSource(RejectionsLookUpTimeout);
        var bounds = context.Cluster.Bounds(Topic.Rejected, [worker.Partition], patience.Token);
        context.Publisher.NoteEnd(Topic.Rejected, worker.Partition, bounds[worker.Partition].High);
    }

    private void WarnIfTooLarge(CheckpointPlan plan)
    {
        var bytes = plan.Symbols.Sum(record => (long)record.Value.Length);
        if (bytes > context.Cluster.Kind.SafeCheckpointBytes && !hasWarnedOfSize)
        {
            hasWarnedOfSize = true;
            LogTooLarge(context.Logger, worker.Partition);
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Partition {Partition} has more state than the embedded broker is sure to keep, so a restart may fail. "
            + "Use more --partitions, or Kafka"
    )]
    private static partial void LogTooLarge(ILogger logger, int partition);
}
