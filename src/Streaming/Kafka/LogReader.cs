using Confluent.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Reads stretches of partitions to their end.</summary>
internal sealed class LogReader(Cluster cluster, string group, CancellationToken cancel) : IDisposable
{
    private readonly IConsumer<byte[]?, byte[]?> consumer = cluster.Clients.Reader(group, reportsEnd: true);

    /// <summary>
    /// Reads each partition until its end, or until <paramref name="take"/> returns false for it. The end is the
    /// broker's signal, not an offset, since compaction leaves holes.
    /// </summary>
    public void Read(
        IEnumerable<(Topic Topic, int Partition, long From)> starts,
        Func<ConsumeResult<byte[]?, byte[]?>, bool> take
    )
    {
        var offsets = starts
            .Select(start => new TopicPartitionOffset(cluster.Topics[start.Topic], start.Partition, start.From))
            .ToList();
        var open = offsets.Select(offset => offset.TopicPartition).ToHashSet();
        offsets.DistinctBy(offset => offset.Topic).ToList().ForEach(offset => LookUp(offset.TopicPartition));
        consumer.Assign(offsets);
        while (open.Count > 0)
        {
            var result = consumer.Consume(cancel);
            if (open.Contains(result.TopicPartition) && (result.IsPartitionEOF || !take(result)))
            {
                open.Remove(result.TopicPartition);
            }
        }

        consumer.Unassign();
    }

    public void Dispose() => consumer.Dispose();

    /// <summary>Left to itself, the client finds a new topic's leaders only at its next scan, up to a second later.</summary>
    private void LookUp(TopicPartition partition)
    {
        try
        {
            consumer.QueryWatermarkOffsets(partition, TimeSpan.FromSeconds(1));
        }
        catch (KafkaException)
        {
            // Then the scan does it.
        }
    }
}
