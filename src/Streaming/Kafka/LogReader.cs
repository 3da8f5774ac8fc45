using Confluent.Kafka;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Reads what partitions hold already, where a stage's loop would wait for more.</summary>
internal sealed class LogReader(Cluster cluster, string group, CancellationToken cancel) : IDisposable
{
    private static readonly TimeSpan LookUpTimeout = TimeSpan.FromSeconds(1);

    private readonly IConsumer<byte[]?, byte[]?> consumer = cluster.Clients.Reader(group, reportsEnd: true);

    /// <summary>Gives <paramref name="take"/> every record of the stretches, whatever is written meanwhile.</summary>
    /// <param name="stretches">At most one of each partition.</param>
    /// <param name="take">Gets the records of each partition in order.</param>
    public void Read(IEnumerable<Stretch> stretches, Action<ConsumeResult<byte[]?, byte[]?>> take)
    {
        var wanted = stretches.Where(stretch => !stretch.IsEmpty).ToList();
        foreach (var stretch in wanted.DistinctBy(stretch => stretch.Topic))
        {
            LookUpLeaders(stretch.Start.TopicPartition);
        }

        consumer.Assign(wanted.Select(stretch => stretch.Start));
        var unreachedEnds = wanted.ToDictionary(stretch => stretch.Start.TopicPartition, stretch => stretch.To);
        while (unreachedEnds.Count > 0)
        {
            var result = consumer.Consume(cancel);
            if (!unreachedEnds.TryGetValue(result.TopicPartition, out var end))
            {
                continue;
            }

            if (!result.IsPartitionEOF && result.Offset < end)
            {
                take(result);
            }

            // Compaction and transactions leave holes, so the stretch's last offset may never come.
            if (result.IsPartitionEOF || result.Offset + 1 >= end)
            {
                unreachedEnds.Remove(result.TopicPartition);
            }
        }

        consumer.Unassign();
    }

    /// <summary>
    /// Reads on until a fetch finds nothing new. That never happens while the partition is written without a pause, so
    /// prefer <see cref="Read"/>.
    /// </summary>
    public void ReadUntilQuiet(
        IEnumerable<TopicPartitionOffset> starts,
        Action<ConsumeResult<byte[]?, byte[]?>> take
    ) => Read(starts.Select(start => new Stretch(start.Topic, start.Partition, start.Offset, To: long.MaxValue)), take);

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
