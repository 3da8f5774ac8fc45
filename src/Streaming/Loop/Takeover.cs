using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>
/// Brings newly assigned partitions to the point at which their last owner stopped. A stage that keeps state does so
/// by a <see cref="CheckpointTakeover"/>, and one that keeps none by an <see cref="OffsetTakeover"/>.
/// </summary>
internal abstract class Takeover(
    StageContext context,
    IGroupMembership membership,
    IReadOnlyList<int> partitions,
    CancellationToken cancel
)
{
    private static readonly TimeSpan CommitRetryDelay = TimeSpan.FromMilliseconds(100);

    protected StageContext Context => context;

    protected IReadOnlyList<int> Partitions => partitions;

    protected CancellationToken Cancel => cancel;

    /// <summary>The workers that have been opened so far, by partition.</summary>
    protected Dictionary<int, PartitionWorker> Workers { get; } = [];

    /// <summary>Blocks until the partitions are restored. The caller must dispose of their workers.</summary>
    public static List<PartitionWorker> Run(
        StageContext context,
        IGroupMembership membership,
        IReadOnlyList<int> partitions,
        CancellationToken cancel
    )
    {
        Takeover takeover = context.Topology.Checkpoints is { } topic
            ? new CheckpointTakeover(context, topic, membership, partitions, cancel)
            : new OffsetTakeover(context, membership, partitions, cancel);
        return takeover.Run();
    }

    /// <summary>Fills <see cref="Workers"/> with a worker for each partition, ready to read on.</summary>
    protected abstract void Restore();

    protected IPipeline OpenPipeline(Snapshot? snapshot) =>
        context.Stage.Open(snapshot ?? Snapshot.Empty(context.Settings));

    protected Dictionary<int, long> CommittedOffsets() => membership.Committed(partitions, cancel);

    /// <summary>Tries until the coordinator accepts the offsets, which it never does from a former member.</summary>
    protected void Commit(IReadOnlyDictionary<int, long> offsets)
    {
        while (!membership.TryCommit(offsets))
        {
            cancel.Sleep(CommitRetryDelay);
        }
    }

    /// <summary>Waits until all that was sent so far is acknowledged.</summary>
    protected void Flush() => context.Publisher.Acknowledged().WaitAsync(cancel).Join();

    private List<PartitionWorker> Run()
    {
        try
        {
            // What this process sent as an earlier owner has to be in the log before the log is read.
            Flush();
            Restore();
            return [.. Workers.Values];
        }
        catch
        {
            foreach (var worker in Workers.Values)
            {
                worker.Dispose();
            }

            throw;
        }
    }
}
