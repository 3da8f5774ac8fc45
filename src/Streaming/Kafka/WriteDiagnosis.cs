using System.Collections.Concurrent;
using Confluent.Kafka;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Admin;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Finds out why topics take no records, which a producer does not tell.</summary>
internal sealed class WriteDiagnosis(IAdminClient admin)
{
    private static readonly TimeSpan MetadataTimeout = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan SettingTimeout = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan BrokerTimeout = TimeSpan.FromSeconds(1.5);

    private readonly SettingsQuery query = new(admin);

    // The last answers stand in when the broker that is asked is silent.
    private readonly ConcurrentDictionary<string, int> minInSyncByTopic = [];

    /// <summary>What the metadata shows to be in the way of a write to its topic, if anything.</summary>
    public string? Hindrance(Metadata metadata)
    {
        var topic = metadata.Topics[0];
        var isAllInSync = topic.Partitions.TrueForAll(one => one.InSyncReplicas.Length == one.Replicas.Length);
        var minInSync = isAllInSync ? 0 : MinInSyncOf(topic.Topic);
        foreach (var partition in topic.Partitions)
        {
            var place = $"{topic.Topic} partition {partition.PartitionId}";
            if (!metadata.Brokers.Exists(broker => broker.BrokerId == partition.Leader))
            {
                return $"{place} has no leader that is up";
            }

            var needed = Math.Min(minInSync, partition.Replicas.Length);
            if (partition.InSyncReplicas.Length < needed)
            {
                var inSync = Plural.Of(partition.InSyncReplicas.Length, "replica");
                var lagging = string.Join(", ", partition.Replicas.Except(partition.InSyncReplicas).Order());
                return $"{place} has {inSync} in sync, and min.insync.replicas needs {needed} "
                    + $"(out of sync: broker {lagging})";
            }
        }

        return null;
    }

    /// <param name="topics">The topics that were written to.</param>
    /// <param name="lastKnown">Metadata to go by if the broker that is asked is itself the silent one.</param>
    public string Explain(IEnumerable<string> topics, Metadata? lastKnown)
    {
        var fresh = FreshMetadata(topics);
        if (fresh.Select(Hindrance).FirstOrDefault(found => found is not null) is { } hindrance)
        {
            return hindrance;
        }

        if (SilentBrokers(lastKnown is null ? fresh : [.. fresh, lastKnown]) is [_, ..] silent)
        {
            var names = silent.Select(broker => $"broker {broker.BrokerId} at {broker.Host}:{broker.Port}");
            return $"there is no answer from {string.Join(" or ", names)}";
        }

        // Newer brokers let such a topic take writes, so this counts only once they have failed.
        if (fresh.Select(metadata => metadata.Topics[0]).FirstOrDefault(HasTooFewReplicas) is { } topic)
        {
            return $"{topic.Topic} has fewer replicas than its min.insync.replicas";
        }

        return fresh is [] ? "the cluster does not answer" : "every broker answers, so a disk or a quota may be slow";
    }

    private bool HasTooFewReplicas(TopicMetadata topic)
    {
        var minInSync = MinInSyncOf(topic.Topic);
        return topic.Partitions.Exists(partition => partition.Replicas.Length < minInSync);
    }

    /// <summary>It is asked afresh each time, since lowering it is one way out of an outage.</summary>
    private int MinInSyncOf(string topic)
    {
        if (query.TryMinInSyncAsync(topic, SettingTimeout).Join() is { } fresh)
        {
            minInSyncByTopic[topic] = fresh;
        }

        return minInSyncByTopic.GetValueOrDefault(topic);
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

    /// <summary>A broker that has frozen or died still counts as up for some seconds, so each is asked.</summary>
    private List<BrokerMetadata> SilentBrokers(List<Metadata> topics)
    {
        var partitions = topics.SelectMany(metadata => metadata.Topics[0].Partitions);
        var holders = partitions.SelectMany(partition => partition.Replicas).ToHashSet();
        var brokers = topics.SelectMany(metadata => metadata.Brokers).DistinctBy(broker => broker.BrokerId);

        var questions = brokers
            .Where(broker => holders.Contains(broker.BrokerId))
            .OrderBy(broker => broker.BrokerId)
            .Select(broker => (Broker: broker, Answers: query.AnswersAsync(broker, BrokerTimeout)))
            .ToList();
        return [.. questions.Where(question => !question.Answers.Join()).Select(question => question.Broker)];
    }
}
