using Confluent.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Follows whole topics for a viewer. It joins no group, commits nothing, and skips what retention has taken.</summary>
internal sealed class TopicFollower : IDisposable
{
    private readonly IConsumer<byte[]?, byte[]?> consumer;
    private readonly TopicNames names;
    private readonly Dictionary<TopicPartition, long> behind;

    /// <param name="cluster">Where to read.</param>
    /// <param name="cancel">Ends a wait for the broker.</param>
    /// <param name="topics">Each topic, with the number of past records to read in each partition, or none for all.</param>
    public TopicFollower(Cluster cluster, CancellationToken cancel, params (Topic Topic, int? Last)[] topics)
    {
        names = cluster.Topics;
        var stretches = topics
            .SelectMany(entry =>
                cluster
                    .Bounds(entry.Topic, Enumerable.Range(0, cluster.Partitions), cancel)
                    .Select(bounds =>
                        (
                            Start: new TopicPartitionOffset(
                                names[entry.Topic],
                                bounds.Key,
                                Math.Max(bounds.Value.Low, bounds.Value.High - entry.Last ?? 0)
                            ),
                            End: bounds.Value.High
                        )
                    )
            )
            .ToList();
        behind = stretches
            .Where(stretch => stretch.Start.Offset < stretch.End)
            .ToDictionary(stretch => stretch.Start.TopicPartition, stretch => stretch.End);
        consumer = cluster.Clients.Reader(names.Group("viewer"), reportsEnd: true, skipsLoss: true);
        consumer.Assign(stretches.Select(stretch => stretch.Start));
    }

    /// <summary>Every partition has been read to where it ended at the start.</summary>
    public bool HasCaughtUp => behind.Count == 0;

    public Received? Poll(TimeSpan wait)
    {
        try
        {
            while (consumer.Consume(wait) is { } result)
            {
                if (
                    behind.Count > 0
                    && (result.IsPartitionEOF || result.Offset + 1 >= behind.GetValueOrDefault(result.TopicPartition))
                )
                {
                    behind.Remove(result.TopicPartition);
                }

                if (!result.IsPartitionEOF)
                {
                    return result.ToReceived(names);
                }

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
