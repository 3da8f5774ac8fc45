using System.Buffers;
using System.Text.Json;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Ingest;

/// <summary>Reads a tick in the monitor's own JSON form.</summary>
internal delegate Decoded DecodeTick(ReadOnlySpan<byte> json);

/// <summary>
/// Says where the parts of a tick are in a feed's own JSON. It rewrites each message as the monitor's ticks, which are
/// then judged like any other.
/// </summary>
internal sealed record FeedMapping
{
    private const string SymbolMember = "symbol";

    /// <summary>The pointer of each tick member that the feed has.</summary>
    public required IReadOnlyDictionary<string, JsonPointer> Members { get; init; }

    /// <summary>Set where the price is the middle of a bid and an ask.</summary>
    public (JsonPointer Bid, JsonPointer Ask)? Quote { get; init; }

    /// <summary>The list of ticks, where a message has several.</summary>
    public JsonPointer? Ticks { get; init; }

    /// <summary>What tells a tick from the feed's other messages, which are passed over.</summary>
    public IReadOnlyList<(JsonPointer Pointer, string Value)> Where { get; init; } = [];

    /// <summary>Goes before each symbol, to keep those of two exchanges apart.</summary>
    public string Prefix { get; init; } = "";

    /// <summary>The message's ticks in time order, after a refusal for each one that cannot be read.</summary>
    public IEnumerable<Decoded> Decode(byte[]? message, string? key, DecodeTick decode)
    {
        // The decoder has the words for a message that is missing, too large or too deep.
        if (message is not { Length: <= TickDecoder.MaxBytes })
        {
            return [decode(message)];
        }

        try
        {
            var options = new JsonDocumentOptions { MaxDepth = TickDecoder.MaxDepth };
            using var document = JsonDocument.Parse(message, options);
            return DecodeMessage(document.RootElement, key, decode);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            var plain = decode(message);
            var isTooDeep = plain.Refusal?.Reason == RejectionReasons.TooDeep;
            return [isTooDeep ? plain : Decoded.Refused(RejectionReasons.Malformed, "the message is not valid JSON")];
        }
    }

    private static List<Decoded> InTimeOrder(List<Decoded> ticks)
    {
        // Some feeds list the newest first. Their ticks of one time are in reverse too, which sorting would not mend.
        if (ticks is [var first, .., var last] && first.Tick?.Time > last.Tick?.Time)
        {
            ticks.Reverse();
        }

        return [.. ticks.OrderBy(one => one.Tick?.Time)];
    }

    private static string ReasonForMissing(string member) =>
        member switch
        {
            SymbolMember => RejectionReasons.BadSymbol,
            "time" => RejectionReasons.BadTime,
            _ => RejectionReasons.BadValue,
        };

    private List<Decoded> DecodeMessage(JsonElement message, string? key, DecodeTick decode)
    {
        var whole = new FeedItem(message, message);
        if (Ticks is null)
        {
            return IsTick(whole) ? [DecodeItem(whole, key, decode)] : [];
        }

        if (Ticks.Find(message) is not { ValueKind: JsonValueKind.Array } list)
        {
            var detail = $"the message has no list at {Ticks}";
            return IsTick(whole) ? [Decoded.Refused(RejectionReasons.Malformed, detail)] : [];
        }

        var items = list.EnumerateArray().Select(item => new FeedItem(item, message));
        return InTimeOrder([.. items.Where(IsTick).Select(item => DecodeItem(item, key, decode))]);
    }

    private bool IsTick(FeedItem item) => Where.All(test => item.Has(test.Pointer, test.Value));

    private Decoded DecodeItem(FeedItem item, string? key, DecodeTick decode)
    {
        var symbol = SymbolOf(item, key);
        if ((CheckMembers(item) ?? CheckQuote(item)) is { } refusal)
        {
            return Decoded.Refused(refusal, symbol);
        }

        return decode(Rewrite(item, symbol));
    }

    /// <summary>The symbol comes from the record's key unless it has a pointer. It is empty if it is missing.</summary>
    private string SymbolOf(FeedItem item, string? key)
    {
        var name = Members.TryGetValue(SymbolMember, out var pointer) ? item.ValueAt(pointer)?.ToString() : key;
        return string.IsNullOrWhiteSpace(name) ? "" : Prefix + name;
    }

    /// <summary>A pointer that finds nothing is most likely misspelt, and a default would hide that.</summary>
    private Refusal? CheckMembers(FeedItem item)
    {
        foreach (var (member, pointer) in Members)
        {
            if (item.ValueAt(pointer) is null)
            {
                return new Refusal(ReasonForMissing(member), $"the message has no {member} at {pointer}");
            }
        }

        return null;
    }

    private Refusal? CheckQuote(FeedItem item)
    {
        if (Quote is not { } quote)
        {
            return null;
        }

        var bid = item.NumberAt(quote.Bid);
        var ask = item.NumberAt(quote.Ask);
        if (double.IsNaN(bid) || double.IsNaN(ask))
        {
            return new Refusal(RejectionReasons.BadValue, $"the message has no numbers at {quote.Bid} and {quote.Ask}");
        }

        return BidAsk.Check(bid, ask);
    }

    /// <summary>The item as a tick in the monitor's own JSON form.</summary>
    private ReadOnlySpan<byte> Rewrite(FeedItem item, string symbol)
    {
        var json = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(json);
        writer.WriteStartObject();
        writer.WriteString(SymbolMember, symbol);
        foreach (var (member, pointer) in Members.Where(member => member.Key != SymbolMember))
        {
            writer.WritePropertyName(member);
            writer.WriteRawValue(item.ValueAt(pointer)!.Value.GetRawText(), skipInputValidation: true);
        }

        if (Quote is { } quote)
        {
            writer.WriteNumber("price", BidAsk.Mid(item.NumberAt(quote.Bid), item.NumberAt(quote.Ask)));
        }

        writer.WriteEndObject();
        writer.Flush();
        return json.WrittenSpan;
    }
}
