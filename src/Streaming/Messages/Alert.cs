using System.Text.Json;
using System.Text.Json.Serialization;
using RegimeMonitor.Analysis.Forecasting;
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

    /// <summary>The move behind it is so large that it may be a wrong price or a split.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Suspect { get; init; }

    /// <summary>The ids of the alerts that a bad print had raised.</summary>
    public string[]? Withdraws { get; init; }

    /// <summary>The state behind it. For an early alert, that is the state that the open bar will get.</summary>
    [JsonIgnore]
    public StateId StateId => new(Epoch, Sequence);

    public static Alert? TryDecode(byte[]? value) => MessageJson.TryDecode(value, TopicJson.Wire.Alert);

    public byte[] Encode() => JsonSerializer.SerializeToUtf8Bytes(this, TopicJson.Wire.Alert);
}
