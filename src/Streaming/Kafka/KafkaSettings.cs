namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Which cluster to use, and how to create topics on it.</summary>
internal sealed record KafkaSettings
{
    public const int DefaultPartitions = 8;

    /// <summary>The brokers' addresses. If there are none, the process starts an embedded broker.</summary>
    public string? Brokers { get; init; }

    public TopicNames Topics { get; init; } = new();

    public ClientProperties Properties { get; init; } = new([]);

    /// <summary>The partition count of new topics. It applies only until the monitor's own are all there.</summary>
    public int? Partitions { get; init; }

    /// <summary>Only the service may create the monitor's own topics, since that fixes their partition count.</summary>
    public bool MayCreate { get; init; } = true;

    /// <summary>The number of replicas of new topics. The default is three, or fewer with fewer brokers.</summary>
    public int? Replication { get; init; }
}
