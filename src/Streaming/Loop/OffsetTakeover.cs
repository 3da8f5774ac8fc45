using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>The takeover of Ingest, which keeps no state and resumes from its group's committed offsets.</summary>
internal sealed class OffsetTakeover(
    StageContext context,
    IGroupMembership membership,
    IReadOnlyList<int> partitions,
    CancellationToken cancel
) : Takeover(context, membership, partitions, cancel)
{
    protected override void Restore()
    {
        var committed = CommittedOffsets();
        var offsetsMayBeLost = committed.Count < Partitions.Count && HasRunBefore();
        foreach (var (partition, bounds) in Context.Cluster.Bounds(Context.InputName, Partitions, Cancel))
        {
            var worker = new PartitionWorker(Context, partition, OpenPipeline(snapshot: null))
            {
                Position = committed.GetValueOrDefault(partition, bounds.Low),
            };
            Workers[partition] = worker;

            if (!bounds.CanResumeAt(worker.Position))
            {
                InputLoss.Skip(Context, worker, bounds, lastPublished: []);
            }
            else if (offsetsMayBeLost && !committed.ContainsKey(partition))
            {
                InputLoss.StartOver(Context, worker);
            }
        }

        // The news of a loss has to be safe before the commit, after which no later owner would notice the loss.
        Flush();
        Commit(Workers.Values.ToDictionary(worker => worker.Partition, worker => worker.Position));
    }

    private bool HasRunBefore()
    {
        var journal = Context.Cluster.Bounds(Topic.Journal, Context.Cluster.AllPartitions, Cancel);
        return journal.Values.Any(bounds => bounds.High > 0);
    }
}
