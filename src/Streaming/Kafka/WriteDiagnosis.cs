using Confluent.Kafka;
using RegimeMonitor.Models;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Finds out why topics take no records, which a producer does not tell.</summary>
/// <param name="admin">Asks the cluster.</param>
/// <param name="minInSync">The <c>min.insync.replicas</c> of each topic for which it is known, by name.</param>
internal sealed class WriteDiagnosis(IAdminClient admin, IReadOnlyDictionary<string, int> minInSync)
{
    private static readonly TimeSpan MetadataTimeout = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LeaderTimeout = TimeSpan.FromSeconds(1.5);

    /// <summary>What the metadata shows to be in the way of a write to its topic, or null if it shows nothing.</summary>
    public string? Hindrance(Metadata metadata)
    {
        var topic = metadata.Topics[0];
        foreach (var partition in topic.Partitions)
        {
            var place = $"{topic.Topic} partition {partition.PartitionId}";
            if (!metadata.Brokers.Exists(broker => broker.BrokerId == partition.Leader))
            {
                return $"{place} has no leader that is up";
            }

            var needed = Math.Min(minInSync.GetValueOrDefault(topic.Topic), partition.Replicas.Length);
            if (partition.InSyncReplicas.Length < needed)
            {
                var inSync = Plural.Of(partition.InSyncReplicas.Length, "replica");
                var lagging = string.Join(", ", partition.Replicas.Except(partition.InSyncReplicas).Order());
                return $"{place} has {inSync} in sync, and min.insync.replicas needs {needed}. Out of sync: broker {lagging}";
            }
        }

        return null;
    }

    /// <param name="topics">The topics that were written to.</param>
    /// <param name="lastKnown">Metadata to go by if the broker that is asked for newer is itself the silent one.</param>
    public string Explain(IEnumerable<string> topics, Metadata? lastKnown)
    {
        var fresh = FreshMetadata(topics);
        var hindrance = fresh.Select(Hindrance).FirstOrDefault(found => found is not null);
        return hindrance
            ?? SilentBrokers(fresh.FirstOrDefault() ?? lastKnown)
            ?? (
                fresh is []
                    ? "the cluster does not answer"
                    : "every leader answers, so a follower, a disk or a quota is slow"
            );
    }

    private List<Metadata> FreshMetadata(IEnumerable<string> topics)
    {
        var fresh = new List<Metadata>();
        try
        {
            foreach (var topic in topics)
            {
                fresh.Add(admin.GetMetadata(topic, MetadataTimeout));
            }
        }
        catch (KafkaException)
        {
            // The topics that follow would each take as long to fail.
        }

        return fresh;
    }

    /// <summary>A broker that has frozen or died still counts as up for some seconds, so each leader is asked.</summary>
    private string? SilentBrokers(Metadata? metadata)
    {
        if (metadata is null)
        {
            return null;
        }

        var topic = metadata.Topics[0];
        var questions = topic
            .Partitions.DistinctBy(partition => partition.Leader)
            .ToDictionary(
                partition => partition.Leader,
                partition => new OffsetQuery(admin, topic.Topic, [partition.PartitionId]).TryEndsAsync(LeaderTimeout)
            );
        var silent = metadata
            .Brokers.Where(broker => questions.TryGetValue(broker.BrokerId, out var ends) && ends.Join().Count == 0)
            .OrderBy(broker => broker.BrokerId)
            .Select(broker => $"broker {broker.BrokerId} at {broker.Host}:{broker.Port}")
            .ToList();
        return silent is [] ? null : $"there is no answer from {string.Join(" or ", silent)}";
    }
}
