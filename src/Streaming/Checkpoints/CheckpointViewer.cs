using Confluent.Kafka;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Checkpoints;

/// <summary>Reads a stage's checkpoints, which needs no ownership of their partitions.</summary>
internal static class CheckpointViewer
{
    // Reading only a few partitions at a time bounds the memory that is needed.
    private const int PartitionsAtOnce = 8;

    /// <summary>The stored state of each of the stage's symbols, as <paramref name="read"/> decodes it.</summary>
    public static IEnumerable<T> Symbols<T>(
        Cluster cluster,
        Topology stage,
        Func<string, BinaryReader, T> read,
        CancellationToken cancel
    )
    {
        using var reader = new LogReader(cluster, cluster.Topics.ViewerGroup, cancel);
        foreach (var (_, checkpoint) in All(cluster, reader, stage, cancel))
        {
            foreach (var (symbol, state) in checkpoint.Snapshot.Symbols)
            {
                yield return Binary.Decode(state, bytes => read(symbol, bytes));
            }
        }
    }

    /// <summary>The checkpoint in force of each partition that has one.</summary>
    public static IEnumerable<KeyValuePair<int, Checkpoint>> All(
        Cluster cluster,
        LogReader reader,
        Topology stage,
        CancellationToken cancel
    )
    {
        var topic = stage.Checkpoints ?? throw new ArgumentException("The stage keeps no state.", nameof(stage));
        return InForce(Logs(cluster, reader, topic, cluster.AllPartitions, cancel));
    }

    /// <summary>The checkpoint in force of each of the logs that has one.</summary>
    public static IEnumerable<KeyValuePair<int, Checkpoint>> InForce(IEnumerable<KeyValuePair<int, CheckpointLog>> logs)
    {
        foreach (var (partition, log) in logs)
        {
            if (log.Latest() is { } checkpoint)
            {
                yield return KeyValuePair.Create(partition, checkpoint);
            }
        }
    }

    /// <summary>What <see cref="Load"/> gives, read a few partitions at a time as they are asked for.</summary>
    public static IEnumerable<KeyValuePair<int, CheckpointLog>> Logs(
        Cluster cluster,
        LogReader reader,
        Topic topic,
        IEnumerable<int> partitions,
        CancellationToken cancel
    ) => partitions.Chunk(PartitionsAtOnce).SelectMany(few => Load(cluster, reader, topic, few, cancel));

    /// <summary>Reads all that some partitions of a checkpoint topic hold.</summary>
    public static Dictionary<int, CheckpointLog> Load(
        Cluster cluster,
        LogReader reader,
        Topic topic,
        IEnumerable<int> partitions,
        CancellationToken cancel
    )
    {
        var name = cluster.Topics[topic];
        var logs = partitions.ToDictionary(
            partition => partition,
            partition => new CheckpointLog($"{name} partition {partition}")
        );

        // A new consumer that is told to start at "the beginning" takes half a second to look it up.
        var starts = cluster
            .Bounds(name, logs.Keys, cancel)
            .Select(bounds => new TopicPartitionOffset(name, bounds.Key, bounds.Value.Low))
            .ToList();

        // An end that was fixed now would not do, since compaction may drop a record for one that is written later.
        reader.ReadUntilQuiet(starts, record =>
            logs[record.Partition].Add(record.Offset, record.KeyText(), record.Message.Value)
        );
        return logs;
    }
}
