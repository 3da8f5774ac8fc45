using System.Text;
using System.Text.Json;

namespace RegimeMonitor.Analysis.Series;

/// <summary>A tick, or why there is none.</summary>
internal readonly record struct Decoded(Tick? Tick, Refusal? Refusal)
{
    public static Decoded Of(Tick tick) => new(tick, Refusal: null);

    /// <summary>The refusal names the symbol only if it is valid, since others are not safe to log.</summary>
    public static Decoded Refused(Refusal refusal, string? symbol = null) =>
        new(Tick: null, refusal with { Symbol = Symbols.IsValid(symbol) ? symbol : null });

    public static Decoded Refused(string reason, string detail, string? symbol = null) =>
        Refused(new Refusal(reason, detail), symbol);
}

/// <summary>Reads one tick message. Whatever the bytes are, it answers quickly and does not throw.</summary>
internal static class TickDecoder
{
    public const int MaxBytes = 64 * 1024;
    public const int MaxDepth = 16;

    /// <param name="message">JSON in UTF-8.</param>
    /// <param name="defaultSymbol">The symbol of a tick that names none.</param>
    /// <param name="defaultTime">The time of a tick that names none.</param>
    /// <param name="zoneOf">Gives a symbol's time zone, for a time without an offset.</param>
    public static Decoded Decode(
        ReadOnlySpan<byte> message,
        string? defaultSymbol,
        DateTime defaultTime,
        Func<string, TimeZoneInfo> zoneOf
    )
    {
        var members = default(TickMembers);
        var refusal = Read(message, ref members);
        var symbol = (members.Symbol ?? defaultSymbol)?.Trim();
        refusal ??= CheckSymbol(symbol) ?? members.CheckValue();
        if (refusal is not null)
        {
            return Decoded.Refused(refusal, symbol);
        }

        var time = members.Time ?? defaultTime;
        if (members.Time is { Kind: not DateTimeKind.Utc })
        {
            time = Times.InUtc(time, zoneOf(symbol!));
        }

        var tick = new Tick(symbol!, time)
        {
            Return = members.Return,
            Price = members.Price,
            History = members.History,
            Rebase = members.Rebase,
            TimeIsImplied = members.Time is null,
        };
        return Decoded.Of(TickExtras.Add(tick, members));
    }

    private static Refusal? CheckSymbol(string? symbol)
    {
        var problem = Symbols.Problem(symbol);
        return problem is null ? null : new Refusal(RejectionReasons.BadSymbol, problem);
    }

    private static Refusal? Read(ReadOnlySpan<byte> message, ref TickMembers members)
    {
        if (message.Length > MaxBytes)
        {
            var detail = $"the message has {message.Length} bytes, and the limit is {MaxBytes}";
            return new Refusal(RejectionReasons.TooLarge, detail);
        }

        var byteOrderMark = Encoding.UTF8.Preamble;
        var json = message.StartsWith(byteOrderMark) ? message[byteOrderMark.Length..] : message;
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { MaxDepth = MaxDepth });
        try
        {
            return ReadObject(ref reader, ref members);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            if (reader.CurrentDepth >= MaxDepth - 1)
            {
                return new Refusal(RejectionReasons.TooDeep, $"the message is nested deeper than {MaxDepth} levels");
            }

            var detail = $"the message is not valid JSON after byte {reader.BytesConsumed}";
            return new Refusal(RejectionReasons.Malformed, detail);
        }
    }

    private static Refusal? ReadObject(ref Utf8JsonReader reader, ref TickMembers members)
    {
        if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
        {
            return new Refusal(RejectionReasons.Malformed, "the message is not a JSON object");
        }

        // Reading on after a bad member finds the symbol, which the refusal should name.
        Refusal? firstRefusal = null;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var refusal = members.ReadMember(ref reader);
            firstRefusal ??= refusal;
            reader.Skip();
        }

        // This throws if anything follows the object.
        reader.Read();
        return firstRefusal;
    }
}
