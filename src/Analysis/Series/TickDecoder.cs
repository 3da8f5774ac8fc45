using System.Globalization;
using System.Text.Json;

namespace RegimeMonitor.Analysis.Series;

/// <summary>A tick, or why there is none.</summary>
internal readonly record struct Decoded(Tick? Tick, Refusal? Refusal);

/// <summary>Reads one tick message. Whatever the bytes are, it answers quickly and does not throw.</summary>
internal static class TickDecoder
{
    public const int MaxBytes = 64 * 1024;
    public const int MaxDepth = 16;

    /// <param name="message">JSON in UTF-8.</param>
    /// <param name="defaultSymbol">For a tick that names none.</param>
    /// <param name="defaultTime">Likewise.</param>
    /// <param name="zone">Gives a symbol's zone, for a time without an offset.</param>
    public static Decoded Decode(
        ReadOnlySpan<byte> message,
        string? defaultSymbol,
        DateTime defaultTime,
        Func<string, TimeZoneInfo> zone
    )
    {
        var fields = default(Fields);
        var rejection =
            message.Length > MaxBytes
                ? new Refusal(
                    RejectionReasons.TooLarge,
                    $"the message has {message.Length} bytes, and the limit is {MaxBytes}"
                )
                : Read(message.StartsWith("\uFEFF"u8) ? message[3..] : message, ref fields);
        var symbol = (fields.Symbol ?? defaultSymbol)?.Trim();
        var symbolProblem = Symbols.Problem(symbol);
        rejection ??= symbolProblem is null
            ? CheckValue(fields)
            : new Refusal(RejectionReasons.BadSymbol, symbolProblem);
        if (rejection is not null)
        {
            return new Decoded(null, rejection with { Symbol = symbolProblem is null ? symbol : null });
        }

        var tick = new Tick(
            symbol!,
            fields.Time is { Kind: not DateTimeKind.Utc } local
                ? Times.InUtc(local, zone(symbol!))
                : fields.Time ?? defaultTime
        )
        {
            Return = fields.Return,
            Price = fields.Price,
            History = fields.History,
            Rebase = fields.Rebase,
            TimeIsImplied = fields.Time is null,
        };
        return new Decoded(tick, null);
    }

    private static Refusal? Read(ReadOnlySpan<byte> message, ref Fields fields)
    {
        var reader = new Utf8JsonReader(message, new JsonReaderOptions { MaxDepth = MaxDepth });
        try
        {
            if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
            {
                return new Refusal(RejectionReasons.Malformed, "the message is not a JSON object");
            }

            // Reading on after a bad member finds the symbol, which the rejection should name.
            Refusal? first = null;
            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
            {
                var rejection = ReadMember(ref reader, ref fields);
                first ??= rejection;
                reader.Skip();
            }

            reader.Read();
            return first;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return reader.CurrentDepth >= MaxDepth - 1
                ? new Refusal(RejectionReasons.TooDeep, $"the message is nested deeper than {MaxDepth} levels")
                : new Refusal(
                    RejectionReasons.Malformed,
                    $"the message is not valid JSON after byte {reader.BytesConsumed}"
                );
        }
    }

    private static Refusal? ReadMember(ref Utf8JsonReader reader, ref Fields fields)
    {
        var name = reader.GetString();
        reader.Read();
        var token = reader.TokenType;
        switch (token == JsonTokenType.Null ? null : name)
        {
            case "symbol":
                fields.Symbol = token == JsonTokenType.String ? reader.GetString() : null;
                return fields.Symbol is null
                    ? new Refusal(RejectionReasons.BadSymbol, "'symbol' is not a string")
                    : null;
            case "time":
                fields.Time = ReadTime(ref reader);
                return fields.Time is null
                    ? new Refusal(RejectionReasons.BadTime, "'time' is neither ISO 8601 nor Unix time")
                    : null;
            case "return" or "price":
                var number = (name == "return" ? ref fields.Return : ref fields.Price) = ReadNumber(ref reader);
                return number is null
                    ? new Refusal(RejectionReasons.BadValue, $"'{name}' is not a finite number")
                    : null;
            case "history" or "rebase":
                (name == "history" ? ref fields.History : ref fields.Rebase) = token == JsonTokenType.True;
                return token is JsonTokenType.True or JsonTokenType.False
                    ? null
                    : new Refusal(RejectionReasons.BadValue, $"'{name}' is not true or false");
            default:
                return null;
        }
    }

    private static DateTime? ReadTime(ref Utf8JsonReader reader) =>
        reader.TokenType switch
        {
            JsonTokenType.Number when reader.TryGetDecimal(out var number) => Times.FromNumber(number),
            JsonTokenType.String
                when reader.ValueSpan is { Length: >= 20 } and [.., (byte)'Z'] && reader.TryGetDateTime(out var utc) =>
                utc,
            JsonTokenType.String => Times.TryParse(reader.GetString()!),
            _ => null,
        }
            is { Year: >= 1000 and <= 9000 } time
            ? time
            : null;

    private static double? ReadNumber(ref Utf8JsonReader reader) =>
        reader.TokenType is JsonTokenType.Number or JsonTokenType.String
        && double.TryParse(reader.ValueSpan, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;

    private static Refusal? CheckValue(in Fields fields) =>
        fields switch
        {
            { Return: null, Price: null } => new(
                RejectionReasons.BadValue,
                "the tick has neither 'return' nor 'price'"
            ),
            { Return: not null, Price: not null } => new(
                RejectionReasons.BadValue,
                "the tick has both 'return' and 'price'"
            ),
            { Return: < -Tick.MaxReturn or > Tick.MaxReturn } => new(
                RejectionReasons.BadValue,
                "the return is larger than 1e6 in size"
            ),
            { Price: <= 0 } => new(RejectionReasons.NonPositive, "the price is not positive, so it has no log return"),
            { Rebase: true, Price: null } => new(RejectionReasons.BadValue, "'rebase' needs a price"),
            _ => null,
        };

    private struct Fields
    {
        public string? Symbol;
        public DateTime? Time;
        public double? Return;
        public double? Price;
        public bool History;
        public bool Rebase;
    }
}
