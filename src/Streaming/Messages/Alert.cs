using System.Text.Json;
using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Streaming.Messages;

/// <summary>A record of the alerts topic. docs/schemas/alert.schema.json explains each field.</summary>
internal sealed record Alert : IMessage
{
    /// <summary>One event always gets the same id, so a subscriber can drop a repeat.</summary>
    public required string Id { get; init; }

    public required string Kind { get; init; }

    public required string Severity { get; init; }

    public required string Symbol { get; init; }

    public required long Epoch { get; init; }

    public required long Sequence { get; init; }

    public required DateTime Time { get; init; }

    public required double Value { get; init; }

    public required double Limit { get; init; }

    public required string Message { get; init; }

    public static Alert? TryDecode(byte[]? value) => MessageJson.TryDecode(value, TopicJson.Wire.Alert);

    public byte[] Encode() => JsonSerializer.SerializeToUtf8Bytes(this, TopicJson.Wire.Alert);
}
