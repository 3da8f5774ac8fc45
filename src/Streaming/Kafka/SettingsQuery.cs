using System.Globalization;
using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Asks Kafka for the settings of topics and of its brokers.</summary>
internal sealed class SettingsQuery(IAdminClient admin)
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);

    private readonly DescribeConfigsOptions options = new() { RequestTimeout = Timeout };

    /// <summary>The settings of each topic, by name.</summary>
    /// <exception cref="KafkaException">The cluster does not tell.</exception>
    public async Task<Dictionary<string, TopicSettings>> OfTopicsAsync(IEnumerable<string> topics)
    {
        var resources = topics.Select(topic => new ConfigResource { Type = ResourceType.Topic, Name = topic });
        var described = await admin.DescribeConfigsAsync(resources, options);
        return described.ToDictionary(result => result.ConfigResource.Name, SettingsOf);
    }

    /// <summary>The cluster's own replication factor for new topics, or 1 if it does not tell.</summary>
    public async Task<int> DefaultReplicasAsync(BrokerMetadata broker)
    {
        var id = broker.BrokerId.ToString(CultureInfo.InvariantCulture);
        try
        {
            var resource = new ConfigResource { Type = ResourceType.Broker, Name = id };
            var described = await admin.DescribeConfigsAsync([resource], options);
            var setting = described[0].Entries.GetValueOrDefault("default.replication.factor")?.Value;
            return int.TryParse(setting, CultureInfo.InvariantCulture, out var replicas) ? replicas : 1;
        }
        catch (KafkaException)
        {
            // This needs an ACL on the cluster, which the monitor does not ask for.
            return 1;
        }
    }

    private TopicSettings SettingsOf(DescribeConfigsResult result)
    {
        var own = new Dictionary<string, string>();
        var inherited = new Dictionary<string, string>();
        foreach (var (name, entry) in result.Entries)
        {
            var isOwn = entry.Source == ConfigSource.DynamicTopicConfig;
            if (isOwn)
            {
                own[name] = entry.Value;
            }

            // An entry's synonyms are the values that it overrides, with the one that would hold in its place first.
            var beneath = entry.Synonyms?.Find(synonym => synonym.Source != ConfigSource.DynamicTopicConfig)?.Value;
            if ((isOwn ? beneath : entry.Value) is { } value)
            {
                inherited[name] = value;
            }
        }

        var partitions = admin.GetMetadata(result.ConfigResource.Name, Timeout).Topics[0].Partitions;
        var replicas = partitions.Select(partition => partition.Replicas.Length).DefaultIfEmpty(int.MaxValue).Min();
        return new TopicSettings(replicas, own, inherited);
    }
}
