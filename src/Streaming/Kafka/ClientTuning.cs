namespace RegimeMonitor.Streaming.Kafka;

/// <summary>The client settings that depend on the kind of broker. The user's properties override them.</summary>
internal sealed record ClientTuning
{
    public const string ClassicProtocol = "classic";
    public const string NewerProtocol = "consumer";

    public required string GroupProtocol { get; init; }

    /// <summary>Whether asking for the metadata of a topic that does not exist may create it.</summary>
    public required bool CreatesTopicsByAsking { get; init; }

    /// <summary>How often a group's member commits the offsets that were stored with it.</summary>
    public required TimeSpan CommitInterval { get; init; }

    /// <summary>How long the broker may hold a fetch for which it has no records.</summary>
    public required TimeSpan FetchWait { get; init; }

    public required TimeSpan MaxReconnectBackoff { get; init; }
}
