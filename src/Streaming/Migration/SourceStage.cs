using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Migration;

/// <summary>One stage of the deployment that is being moved, as its checkpoints have left it.</summary>
/// <param name="Topology">The stage.</param>
/// <param name="Checkpoints">The checkpoint of each partition that has one.</param>
/// <param name="Unread">For each of those partitions, the first offset of the input that it does not include.</param>
internal sealed record SourceStage(
    Topology Topology,
    Dictionary<int, Checkpoint> Checkpoints,
    Dictionary<int, long> Unread
)
{
    public bool HasCopiedInput { get; private init; }

    public List<Snapshot> Snapshots => [.. Checkpoints.Values.Select(checkpoint => checkpoint.Snapshot)];

    /// <summary>It finds each checkpoint's place by content, so the topics may be a mirror's.</summary>
    public static SourceStage Read(Cluster cluster, LogReader reader, Topology stage, CancellationToken cancel)
    {
        var checkpoints = CheckpointViewer.All(cluster, reader, stage, cancel).ToDictionary();
        var input = cluster.Topics[stage.Input];
        var bounds = cluster.Bounds(input, cluster.AllPartitions, cancel);
        var found = CheckpointInput.Locate(new RecordSearch(cluster, reader), input, checkpoints, bounds);
        foreach (var (partition, whereabouts) in found)
        {
            if (whereabouts.FirstUnread < bounds[partition].Low)
            {
                throw new FatalException(
                    $"Retention has overtaken the {stage.Name} stage in {input} partition {partition}. "
                        + "Run the deployment once, so that it marks the gap, and then move it."
                );
            }
        }

        var unread = found.ToDictionary(one => one.Key, one => one.Value.FirstUnread);
        return new SourceStage(stage, checkpoints, unread)
        {
            HasCopiedInput = found.Values.Any(whereabouts => whereabouts.Fate == Fate.Renumbered),
        };
    }

    /// <summary>Whether the stage has read the record, and has since forgotten its symbol.</summary>
    public bool IsDoneWith(Received record)
    {
        var (_, partition, offset) = record.Source;
        var hasRead = offset < Unread.GetValueOrDefault(partition);
        return hasRead && !Checkpoints[partition].Snapshot.Symbols.ContainsKey(record.Key ?? "");
    }
}
