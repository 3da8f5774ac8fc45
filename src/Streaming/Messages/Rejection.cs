using System.Text.Json;

namespace RegimeMonitor.Streaming.Messages;

/// <summary>Something that could not be used, and why.</summary>
internal sealed record Rejection(string Reason, string Detail) : IMessage
{
    public string? Symbol { get; init; }

    public RecordSource? Source { get; init; }

    /// <summary>The start of the record's value, so that it can be understood after its topic has dropped it.</summary>
    public string? Payload { get; init; }

    public byte[] Encode() => JsonSerializer.SerializeToUtf8Bytes(this, MessageJson.Wire.Rejection);
}

internal sealed record RecordSource(string Topic, int Partition, long Offset);

internal static class RejectionReasons
{
    public const string Malformed = "malformed";
    public const string TooLarge = "too-large";
    public const string TooDeep = "too-deep";
    public const string BadSymbol = "bad-symbol";
    public const string BadTime = "bad-time";
    public const string BadValue = "bad-value";
    public const string NonPositive = "non-positive";
    public const string Future = "future";
    public const string Late = "late";
    public const string Duplicate = "duplicate";
    public const string TooManySymbols = "too-many-symbols";
    public const string UnknownSymbol = "unknown-symbol";
    public const string WrongBar = "wrong-bar";
    public const string WrongBasket = "wrong-basket";

    public static IReadOnlyList<string> All { get; } =
    [
        Malformed,
        TooLarge,
        TooDeep,
        BadSymbol,
        BadTime,
        BadValue,
        NonPositive,
        Future,
        Late,
        Duplicate,
        TooManySymbols,
        UnknownSymbol,
        WrongBar,
        WrongBasket,
    ];
}
