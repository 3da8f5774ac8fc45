using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Streaming.Stages;

/// <summary>A record that a pipeline wants published.</summary>
internal sealed record OutputRecord(Topic Topic, string? Key, IMessage Message)
{
    /// <summary>It is encoded at once, so that a message which cannot be fails inside its pipeline.</summary>
    public byte[]? Value { get; } = Message.Encode();

    /// <summary>Set only where the key must not choose the partition.</summary>
    public int? Partition { get; init; }

    /// <summary>When the tick behind it was sent, in Unix milliseconds, for the latency metric.</summary>
    public long? OriginTimestamp { get; init; }

    public static OutputRecord Rejected(Rejection rejection) => new(Topic.Rejected, rejection.Symbol, rejection);
}
