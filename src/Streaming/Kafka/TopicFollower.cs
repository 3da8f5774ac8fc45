using Confluent.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>
/// Follows whole topics for a viewer. It joins no group, commits nothing, and skips what retention has removed.
/// </summary>
internal sealed class TopicFollower : IDisposable
{
    private readonly IConsumer<byte[]?, byte[]?> consumer;
    private readonly TopicNames names;

    // For each partition whose past records are still being read, this holds where they end.
    private readonly Dictionary<TopicPartition, long> backlogEnds;

    /// <param name="cluster">Where to read.</param>
    /// <param name="cancel">Ends a wait for the broker.</param>
    /// <param name="topics">Each topic, with the number of past records to read per partition, or null for all.</param>
    public TopicFollower(Cluster cluster, CancellationToken cancel, params (Topic Topic, int? Last)[] topics)
    {
        var backlogs = topics.SelectMany(entry => BacklogsOf(cluster, entry.Topic, entry.Last, cancel)).ToList();
        names = cluster.Topics;
        backlogEnds = backlogs
            .Where(backlog => !backlog.IsEmpty)
            .ToDictionary(backlog => backlog.Start.TopicPartition, backlog => backlog.To);
        consumer = cluster.Clients.Reader(names.ViewerGroup, reportsEnd: true, skipsLoss: true);
        consumer.Assign(backlogs.Select(backlog => backlog.Start));
    }

    /// <summary>Whether every partition has been read as far as it reached when the follower was made.</summary>
    public bool HasCaughtUp => backlogEnds.Count == 0;

    /// <summary>The next record, or null if none comes in time.</summary>
    /// <exception cref="ConsumeException">Kafka denies access to a topic.</exception>
    public Received? Poll(TimeSpan wait)
    {
        try
        {
            while (consumer.Consume(wait) is { } result)
            {
                NoteProgress(result);
                if (!result.IsPartitionEOF)
                {
                    return result.ToReceived(names);
                }

                wait = TimeSpan.Zero;
            }
        }
        catch (ConsumeException error)
            when (!error.Error.IsFatal && error.Error.Code != ErrorCode.TopicAuthorizationFailed)
        {
            // The client carries on by itself.
        }

        return null;
    }

    public void Dispose() => consumer.Dispose();

    private static IEnumerable<Stretch> BacklogsOf(Cluster cluster, Topic topic, int? last, CancellationToken cancel)
    {
        foreach (var (partition, bounds) in cluster.Bounds(topic, cluster.AllPartitions, cancel))
        {
            var wanted = last is { } count ? bounds.High - count : 0;
            yield return new Stretch(cluster.Topics[topic], partition, Math.Max(bounds.Low, wanted), bounds.High);
        }
    }

    private void NoteProgress(ConsumeResult<byte[]?, byte[]?> result)
    {
        if (HasCaughtUp)
        {
            return;
        }

        if (result.IsPartitionEOF || result.Offset + 1 >= backlogEnds.GetValueOrDefault(result.TopicPartition))
        {
            backlogEnds.Remove(result.TopicPartition);
        }
    }
}
