using Confluent.Kafka;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Reads partitions from given offsets to their ends.</summary>
internal sealed class LogReader(Cluster cluster, string group, CancellationToken cancel) : IDisposable
{
    private static readonly TimeSpan LookUpTimeout = TimeSpan.FromSeconds(1);

    private readonly IConsumer<byte[]?, byte[]?> consumer = cluster.Clients.Reader(group, reportsEnd: true);

    /// <summary>Gives <paramref name="take"/> every record from the starts on.</summary>
    public void ReadToEnd(IReadOnlyList<TopicPartitionOffset> starts, Action<ConsumeResult<byte[]?, byte[]?>> take) =>
        ReadUntil(starts, take, isLast: _ => false);

    /// <summary>
    /// Reads each partition up to and including a record that <paramref name="isLast"/>, or else to its end. The end is
    /// known by the broker's signal and not by an offset, since compaction leaves holes.
    /// </summary>
    public void ReadUntil(
        IReadOnlyList<TopicPartitionOffset> starts,
        Action<ConsumeResult<byte[]?, byte[]?>> take,
        Predicate<ConsumeResult<byte[]?, byte[]?>> isLast
    )
    {
        foreach (var start in starts.DistinctBy(start => start.Topic))
        {
            LookUpLeaders(start.TopicPartition);
        }

        consumer.Assign(starts);
        var unfinished = starts.Select(start => start.TopicPartition).ToHashSet();
        while (unfinished.Count > 0)
        {
            var result = consumer.Consume(cancel);
            if (!unfinished.Contains(result.TopicPartition))
            {
                continue;
            }

            if (!result.IsPartitionEOF)
            {
                take(result);
            }

            if (result.IsPartitionEOF || isLast(result))
            {
                unfinished.Remove(result.TopicPartition);
            }
        }

        consumer.Unassign();
    }

    public void Dispose() => consumer.Dispose();

    /// <summary>Unasked, the client finds a new topic's leaders only at its next scan, up to a second later.</summary>
    private void LookUpLeaders(TopicPartition partition)
    {
        try
        {
            consumer.QueryWatermarkOffsets(partition, LookUpTimeout);
        }
        catch (KafkaException)
        {
            // The look-up only saves time. The client's scan finds the leaders all the same.
        }
    }
}
