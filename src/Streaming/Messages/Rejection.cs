using System.Text.Json;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Streaming.Messages;

/// <summary>Tells operators of a record that could not be used, and why.</summary>
internal sealed record Rejection(string Reason, string Detail) : IMessage
{
    public string? Symbol { get; init; }

    public RecordSource? Source { get; init; }

    /// <summary>The start of the record's value, since the record itself may be deleted sooner.</summary>
    public string? Payload { get; init; }

    public static Rejection Of(Refusal refusal, RecordSource source) =>
        new(refusal.Reason, refusal.Detail) { Symbol = refusal.Symbol, Source = source };

    public byte[] Encode() => JsonSerializer.SerializeToUtf8Bytes(this, TopicJson.Wire.Rejection);
}
