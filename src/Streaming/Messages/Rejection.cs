using System.Text.Json;
using System.Text.Json.Serialization;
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

    /// <summary>What was thrown, for the log, if that is why the record was set aside.</summary>
    [JsonIgnore]
    public Exception? Fault { get; init; }

    /// <summary>For a record that the monitor itself should have written, and that a stage cannot go on with.</summary>
    /// <param name="detail">The cause.</param>
    /// <param name="key">The record's key, which is passed on only if it is a symbol.</param>
    /// <param name="source">Where the record is.</param>
    public static Rejection SetAside(string detail, string? key, RecordSource source) =>
        new(RejectionReasons.SetAside, detail) { Symbol = Symbols.IsValid(key) ? key : null, Source = source };

    /// <summary>Sets aside a record that has thrown.</summary>
    public static Rejection OfFault(Exception error, string? key, RecordSource source)
    {
        var cause = error.GetBaseException();
        var detail = $"working on it failed with {cause.GetType().Name}: {cause.Message}";
        return SetAside(detail, key, source) with { Fault = error };
    }

    public static Rejection Of(Refusal refusal, RecordSource source) =>
        new(refusal.Reason, refusal.Detail) { Symbol = refusal.Symbol, Source = source };

    public byte[] Encode() => JsonSerializer.SerializeToUtf8Bytes(this, TopicJson.Wire.Rejection);
}
