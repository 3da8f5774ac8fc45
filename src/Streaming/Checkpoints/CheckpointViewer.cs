using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Checkpoints;

/// <summary>Reads a stage's checkpoints without owning them.</summary>
internal static class CheckpointViewer
{
    /// <summary>Each symbol's stored state, a few partitions at a time to bound memory.</summary>
    public static IEnumerable<T> Symbols<T>(
        Cluster cluster,
        Topology stage,
        Func<string, BinaryReader, T> read,
        CancellationToken cancel
    )
    {
        var topic = stage.Checkpoints!.Value;
        using var reader = new LogReader(cluster, cluster.Topics.Group("viewer"), cancel);
        var logs = Enumerable
            .Range(0, cluster.Partitions)
            .Chunk(8)
            .SelectMany(partitions => Load(cluster, reader, topic, partitions, cancel).Values);
        foreach (
            var (symbol, state) in logs.SelectMany(log =>
                log.Latest()?.Snapshot.Symbols ?? new Dictionary<string, byte[]>()
            )
        )
        {
            yield return Binary.Decode(state, bytes => read(symbol, bytes));
        }
    }

    public static Dictionary<int, CheckpointLog> Load(
        Cluster cluster,
        LogReader reader,
        Topic topic,
        IEnumerable<int> partitions,
        CancellationToken cancel
    )
    {
        var logs = partitions.ToDictionary(
            partition => partition,
            partition => new CheckpointLog($"{cluster.Topics[topic]} partition {partition}")
        );

        // A new consumer that has to look up "the beginning" itself takes half a second longer.
        reader.Read(
            cluster.Bounds(topic, logs.Keys, cancel).Select(bounds => (topic, bounds.Key, bounds.Value.Low)),
            record =>
            {
                logs[record.Partition].Add(record.Offset, record.KeyText(), record.Message.Value);
                return true;
            }
        );
        return logs;
    }
}
