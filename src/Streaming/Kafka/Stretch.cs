using Confluent.Kafka;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>The records of one partition from an offset up to, but not including, a later one.</summary>
internal sealed record Stretch(string Topic, int Partition, long From, long To)
{
    public bool IsEmpty => From >= To;

    public TopicPartitionOffset Start => new(Topic, Partition, From);
}
