using Confluent.Kafka;
using Confluent.Kafka.Admin;
using RegimeMonitor.Streaming;
using RegimeMonitor.Streaming.Admin;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>What an operator can do to the topics of an <see cref="OutsideCluster"/>.</summary>
internal sealed class TopicAdmin(Cluster cluster) : IDisposable
{
    public IAdminClient Client { get; } = cluster.Clients.Admin();

    public TopicSettings SettingsOf(string topic) => new SettingsQuery(Client).OfTopicsAsync([topic]).Join()[topic];

    /// <summary>Changes a setting, and waits until the cluster shows it.</summary>
    public void Set(Topic topic, string name, string value)
    {
        var resource = new ConfigResource { Type = ResourceType.Topic, Name = cluster.Topics[topic] };
        var entry = new ConfigEntry
        {
            Name = name,
            Value = value,
            IncrementalOperation = AlterConfigOpType.Set,
        };
        Client.IncrementalAlterConfigsAsync(new() { [resource] = [entry] }).Join();
        Eventually.True(() => SettingsOf(resource.Name)[name] == value);
    }

    /// <summary>Has the checkpoints compacted as often as the broker's cleaner looks for work.</summary>
    public void CompactCheckpointsEagerly()
    {
        foreach (var topic in TopicNames.Own.Where(TopicPolicy.IsCheckpoints))
        {
            Set(topic, "segment.ms", "1000");
            Set(topic, "min.cleanable.dirty.ratio", "0.01");
        }
    }

    /// <summary>The number of records that were written to a topic and are no longer there.</summary>
    public long CountRemoved(Topic topic)
    {
        var bounds = cluster.Bounds(topic, cluster.AllPartitions, CancellationToken.None);
        var starts = bounds.Select(held => new TopicPartitionOffset(cluster.Topics[topic], held.Key, held.Value.Low));
        var removed = bounds.Values.Sum(held => held.High);
        using var reader = new LogReader(cluster, cluster.Topics.Group("test"), CancellationToken.None);
        reader.ReadUntilQuiet([.. starts], _ => removed--);
        return removed;
    }

    public void Dispose() => Client.Dispose();
}
