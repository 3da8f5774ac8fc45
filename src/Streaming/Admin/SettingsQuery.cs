using System.Globalization;
using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace RegimeMonitor.Streaming.Admin;

/// <summary>Asks Kafka for the settings of topics and of its brokers.</summary>
internal sealed class SettingsQuery(IAdminClient admin)
{
    private const int MostRetries = 25;

    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(200);

    /// <summary>The error for one topic, where there is one, says more than the error for the request.</summary>
    public static Error ReasonOf(KafkaException error) =>
        (error as DescribeConfigsException)?.Results.Find(result => result.Error.IsError)?.Error ?? error.Error;

    /// <summary>The settings of each topic, by name. It waits for a new topic to reach the broker it asks.</summary>
    /// <exception cref="KafkaException">The cluster does not tell.</exception>
    public async Task<Dictionary<string, TopicSettings>> OfTopicsAsync(IEnumerable<string> topics)
    {
        for (var retries = 0; retries < MostRetries; retries++)
        {
            try
            {
                return await DescribeAsync(topics);
            }
            catch (KafkaException error) when (ReasonOf(error).Code == ErrorCode.UnknownTopicOrPart)
            {
                await Task.Delay(RetryDelay);
            }
        }

        return await DescribeAsync(topics);
    }

    /// <summary>The cluster's own replication factor for new topics, or 1 without an ACL on the cluster.</summary>
    public async Task<int> DefaultReplicasAsync(BrokerMetadata broker) =>
        await TryNumberAsync(ResourceOf(broker), "default.replication.factor", Timeout) ?? 1;

    /// <summary>The topic's <c>min.insync.replicas</c>, or null if the cluster does not tell in time.</summary>
    public Task<int?> TryMinInSyncAsync(string topic, TimeSpan timeout) =>
        TryNumberAsync(ResourceOf(topic), TopicPolicy.MinInSync, timeout);

    /// <summary>This question goes to the broker itself, and even a refusal shows that it is there.</summary>
    public async Task<bool> AnswersAsync(BrokerMetadata broker, TimeSpan timeout)
    {
        try
        {
            await admin.DescribeConfigsAsync([ResourceOf(broker)], new() { RequestTimeout = timeout });
            return true;
        }
        catch (KafkaException error)
        {
            return error.Error.Code
                is not (ErrorCode.Local_TimedOut or ErrorCode.Local_TimedOutQueue or ErrorCode.Local_Transport);
        }
    }

    private static ConfigResource ResourceOf(string topic) => new() { Type = ResourceType.Topic, Name = topic };

    private static ConfigResource ResourceOf(BrokerMetadata broker) =>
        new() { Type = ResourceType.Broker, Name = broker.BrokerId.ToString(CultureInfo.InvariantCulture) };

    private async Task<Dictionary<string, TopicSettings>> DescribeAsync(IEnumerable<string> topics)
    {
        var described = await admin.DescribeConfigsAsync(topics.Select(ResourceOf), new() { RequestTimeout = Timeout });
        return described.ToDictionary(result => result.ConfigResource.Name, SettingsOf);
    }

    private async Task<int?> TryNumberAsync(ConfigResource resource, string name, TimeSpan timeout)
    {
        try
        {
            var described = await admin.DescribeConfigsAsync([resource], new() { RequestTimeout = timeout });
            var setting = described[0].Entries.GetValueOrDefault(name)?.Value;
            return int.TryParse(setting, CultureInfo.InvariantCulture, out var number) ? number : null;
        }
        catch (KafkaException)
        {
            return null;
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
        if (partitions is [])
        {
            throw new KafkaException(ErrorCode.UnknownTopicOrPart);
        }

        return new TopicSettings(partitions.Min(partition => partition.Replicas.Length), own, inherited);
    }
}
