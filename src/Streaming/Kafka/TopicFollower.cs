using Confluent.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Follows whole topics for a viewer. It joins no group, commits nothing, and skips what retention has taken.</summary>
internal sealed class TopicFollower : IDisposable
{
    private readonly IConsumer<byte[]?, byte[]?> consumer;
    private readonly TopicNames names;
    private readonly HashSet<TopicPartition> behind;

    /// <param name="cluster">Where to read.</param>
    /// <param name="topics">Each topic, with the number of past records to read in each partition, or none for all.</param>
    public TopicFollower(Cluster cluster, params (Topic Topic, int? Last)[] topics)
    {
        names = cluster.Topics;

        // librdkafka's own encoding of an offset that counts back from the end.
        const long Tail = -2000;
        var starts = topics.SelectMany(entry => Enumerable.Range(0, cluster.PartitionsOf(entry.Topic)).Select(partition =>
            new TopicPartitionOffset(names[entry.Topic], partition, entry.Last is { } last ? Tail - last : Offset.Beginning))).ToList();
        behind = [.. starts.Select(start => start.TopicPartition)];
        consumer = cluster.Clients.Reader(names.Group("viewer"), reportsEnd: true, skipsLoss: true);
        consumer.Assign(starts);
    }

    /// <summary>Every partition has been read to its end at least once.</summary>
    public bool HasCaughtUp => behind.Count == 0;

    public Received? Poll(TimeSpan wait)
    {
        try
        {
            while (consumer.Consume(wait) is { } result)
            {
                if (!result.IsPartitionEOF)
                {
                    return result.ToReceived(names);
                }

                behind.Remove(result.TopicPartition);
                wait = TimeSpan.Zero;
            }
        }
        catch (ConsumeException error) when (!error.Error.IsFatal)
        {
            // The client carries on by itself.
        }

        return null;
    }

    public void Dispose() => consumer.Dispose();
}
