namespace RegimeMonitor.Streaming.Kafka;

internal sealed record KafkaSettings
{
    public const int DefaultPartitions = 8;

    /// <summary>None means that the process starts an embedded broker.</summary>
    public string? Brokers { get; init; }

    public TopicNames Topics { get; init; } = new();

    public ClientProperties Properties { get; init; } = new([]);

    /// <summary>For topics that have to be created while none of the monitor's exists.</summary>
    public int? Partitions { get; init; }

    /// <summary>Only the service makes topics, since that fixes their partition count for good.</summary>
    public bool MayCreate { get; init; } = true;

    /// <summary>For topics that have to be created. By default three, or as many brokers as there are.</summary>
    public int? Replication { get; init; }
}
