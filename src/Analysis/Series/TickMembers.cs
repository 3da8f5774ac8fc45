using System.Globalization;
using System.Text;
using System.Text.Json;

namespace RegimeMonitor.Analysis.Series;

/// <summary>The members of a tick message, as far as <see cref="TickDecoder"/> has read them.</summary>
internal struct TickMembers
{
    // A time outside these years is a mistake, and would leave no room to add a bar's length or a zone's offset.
    private const int FirstYear = 1000;
    private const int LastYear = 9000;

    public string? Symbol { get; private set; }

    public DateTime? Time { get; private set; }

    public double? Return { get; private set; }

    public double? Price { get; private set; }

    public bool History { get; private set; }

    public bool Rebase { get; private set; }

    // An optional number is NaN where the message has something else under its name.
    public double? High { get; private set; }

    public double? Low { get; private set; }

    public double? Range { get; private set; }

    public double? Bid { get; private set; }

    public double? Ask { get; private set; }

    public double? Split { get; private set; }

    /// <summary>It is empty where the message has neither text nor a number under that name.</summary>
    public string? Id { get; private set; }

    /// <summary>The sides of a quote count only in a tick that has no other value.</summary>
    public readonly bool IsQuote => Return is null && Price is null && (Bid ?? Ask) is not null;

    /// <summary>
    /// Reads the member whose name the reader is at, and says what is wrong with it. A member that is null or unknown
    /// is passed over.
    /// </summary>
    public Refusal? ReadMember(ref Utf8JsonReader reader)
    {
        var name = reader.GetString();
        reader.Read();
        var token = reader.TokenType;
        if (token == JsonTokenType.Null)
        {
            return null;
        }

        switch (name)
        {
            case "symbol":
                Symbol = token == JsonTokenType.String ? reader.GetString() : null;
                return Symbol is null ? new Refusal(RejectionReasons.BadSymbol, "'symbol' is not a string") : null;
            case "time":
                Time = ReadTime(ref reader);
                return CheckTime(Time);
            case "return":
                Return = ReadNumber(ref reader);
                return CheckNumber(name, Return);
            case "price":
                Price = ReadNumber(ref reader);
                return CheckNumber(name, Price);
            case "history":
                History = token == JsonTokenType.True;
                return CheckBoolean(name, token);
            case "rebase":
                Rebase = token == JsonTokenType.True;
                return CheckBoolean(name, token);
            default:
                ReadOptional(name, ref reader);
                return null;
        }
    }

    /// <summary>What is wrong with the members taken together, or null if they make a tick.</summary>
    public readonly Refusal? CheckValue() =>
        this switch
        {
            { IsQuote: true } => CheckQuote(),
            { Return: null, Price: null } => BadValue("the tick has neither 'return' nor 'price'"),
            { Return: not null, Price: not null } => BadValue("the tick has both 'return' and 'price'"),
            { Return: < -Tick.MaxReturn or > Tick.MaxReturn } => BadValue("the return is larger than 1e6 in size"),
            { Price: <= 0 } => new(RejectionReasons.NonPositive, "the price is not positive, so it has no log return"),
            { Rebase: true, Price: null } => BadValue("'rebase' needs a price"),
            _ => null,
        };

    private readonly Refusal? CheckQuote()
    {
        if (Bid is double.NaN || Ask is double.NaN)
        {
            return BadValue("the bid or the ask is not a finite number");
        }

        if (BidAsk.Check(Bid, Ask) is { } refusal)
        {
            return refusal;
        }

        var isOneSided = Bid is null || Ask is null;
        return Rebase && isOneSided ? BadValue("'rebase' needs both sides of a quote") : null;
    }

    /// <summary>None of these can spoil a tick that has a value, since a feed may mean other things by them.</summary>
    private void ReadOptional(string? name, ref Utf8JsonReader reader)
    {
        switch (name)
        {
            case "high":
                High = ReadNumber(ref reader) ?? double.NaN;
                break;
            case "low":
                Low = ReadNumber(ref reader) ?? double.NaN;
                break;
            case "range":
                Range = ReadNumber(ref reader) ?? double.NaN;
                break;
            case "bid":
                Bid = ReadNumber(ref reader) ?? double.NaN;
                break;
            case "ask":
                Ask = ReadNumber(ref reader) ?? double.NaN;
                break;
            case "split":
                Split = ReadNumber(ref reader) ?? double.NaN;
                break;
            case "id":
                Id = ReadId(ref reader);
                break;
        }
    }

    /// <summary>An id is only ever compared, so its escapes are left as they are.</summary>
    private static string ReadId(ref Utf8JsonReader reader) =>
        reader.TokenType is JsonTokenType.Number or JsonTokenType.String
            ? Encoding.UTF8.GetString(reader.ValueSpan)
            : "";

    private static DateTime? ReadTime(ref Utf8JsonReader reader)
    {
        var time = reader.TokenType switch
        {
            JsonTokenType.Number when reader.TryGetDecimal(out var number) => Times.FromNumber(number),
            JsonTokenType.String => ReadTimeText(ref reader),
            _ => null,
        };
        return time?.Year is >= FirstYear and <= LastYear ? time : null;
    }

    private static DateTime? ReadTimeText(ref Utf8JsonReader reader)
    {
        // The reader's own parser is much the faster, and agrees with ours on a full time in UTC.
        var text = reader.ValueSpan;
        var isFullUtc = text.Length >= "2024-01-31T09:30:00Z".Length && text[^1] == 'Z';
        if (isFullUtc && reader.TryGetDateTime(out var time))
        {
            return time;
        }

        return Times.TryParse(reader.GetString()!);
    }

    /// <summary>Many feeds put their numbers in quotes.</summary>
    private static double? ReadNumber(ref Utf8JsonReader reader)
    {
        if (reader.TokenType is not (JsonTokenType.Number or JsonTokenType.String))
        {
            return null;
        }

        var isNumber = double.TryParse(
            reader.ValueSpan,
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var value
        );
        return isNumber && double.IsFinite(value) ? value : null;
    }

    private static Refusal? CheckTime(DateTime? time) =>
        time is null ? new Refusal(RejectionReasons.BadTime, "'time' is neither ISO 8601 nor Unix time") : null;

    private static Refusal? CheckNumber(string name, double? number) =>
        number is null ? BadValue($"'{name}' is not a finite number") : null;

    private static Refusal? CheckBoolean(string name, JsonTokenType token) =>
        token is JsonTokenType.True or JsonTokenType.False ? null : BadValue($"'{name}' is not true or false");

    private static Refusal BadValue(string detail) => new(RejectionReasons.BadValue, detail);
}
