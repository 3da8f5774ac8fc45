using System.Buffers;
using System.Globalization;
using System.Text.Json;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Ingest;

/// <summary>Where the parts of a tick are in another JSON shape. It rewrites a message as ticks, which are then judged like any other.</summary>
internal sealed record FeedMapping
{
    /// <summary>The pointer of each tick member that the feed has.</summary>
    public required IReadOnlyDictionary<string, JsonPointer> Members { get; init; }

    /// <summary>For a mid price.</summary>
    public (JsonPointer Bid, JsonPointer Ask)? Quote { get; init; }

    /// <summary>The list of ticks in a message that has several. The other pointers then start at each of them, or else at the message.</summary>
    public JsonPointer? Ticks { get; init; }

    /// <summary>What tells a tick from the feed's other messages, which are passed over.</summary>
    public IReadOnlyList<(JsonPointer Pointer, string Value)> Where { get; init; } = [];

    /// <summary>Keeps the symbols of two exchanges apart.</summary>
    public string Prefix { get; init; } = "";

    /// <summary>In time order, since some feeds list the newest first.</summary>
    public IEnumerable<Decoded> Decode(byte[]? message, string? key, Func<ReadOnlySpan<byte>, Decoded> decode)
    {
        try
        {
            // The decoder has the words for a message that is too large, too deep or no JSON.
            if (message is not { Length: <= TickDecoder.MaxBytes })
            {
                return [decode(message)];
            }

            using var document = JsonDocument.Parse(
                message,
                new JsonDocumentOptions { MaxDepth = TickDecoder.MaxDepth }
            );
            var root = document.RootElement;
            var list = Ticks?.Find(root) is { ValueKind: JsonValueKind.Array } found ? found : (JsonElement?)null;
            if (Ticks is not null && list is null)
            {
                return Passes(root, root)
                    ?
                    [
                        new Decoded(
                            null,
                            new Refusal(RejectionReasons.Malformed, $"the message has no list at {Ticks}")
                        ),
                    ]
                    : [];
            }

            var ticks = (list?.EnumerateArray().ToList() ?? [root])
                .Where(item => Passes(item, root))
                .Select(item => One(item, root, key, decode))
                .ToList();
            if (ticks is [var first, .., var last] && first.Tick?.Time > last.Tick?.Time)
            {
                ticks.Reverse();
            }

            return [.. ticks.OrderBy(one => one.Tick?.Time)];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return
            [
                decode(message) is { Refusal.Reason: RejectionReasons.TooDeep } deep
                    ? deep
                    : new Decoded(null, new Refusal(RejectionReasons.Malformed, "the message is not valid JSON")),
            ];
        }
    }

    private static double NumberOf(JsonElement? value) =>
        value is { ValueKind: JsonValueKind.Number or JsonValueKind.String }
        && double.TryParse(value.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : double.NaN;

    private bool Passes(JsonElement item, JsonElement root) =>
        Where.All(test =>
            (test.Pointer.Find(item) ?? test.Pointer.Find(root)) is { } found
            && (found.ValueKind == JsonValueKind.String ? found.GetString() : found.GetRawText()) == test.Value
        );

    private Decoded One(JsonElement item, JsonElement root, string? key, Func<ReadOnlySpan<byte>, Decoded> decode)
    {
        JsonElement? Find(JsonPointer pointer) =>
            (pointer.Find(item) ?? pointer.Find(root)) is { ValueKind: not JsonValueKind.Null } found ? found : null;
        var symbol =
            (Members.GetValueOrDefault("symbol") is { } at ? Find(at)?.ToString() : key) is { } name
            && !string.IsNullOrWhiteSpace(name)
                ? Prefix + name
                : "";
        Decoded Reject(string reason, string detail) =>
            new(null, new Refusal(reason, detail) { Symbol = Symbols.Problem(symbol) is null ? symbol : null });

        // A pointer that finds nothing is most likely misspelt, and a default would hide that.
        if (Members.FirstOrDefault(member => Find(member.Value) is null) is { Key: { } missing, Value: var pointer })
        {
            return Reject(
                missing switch
                {
                    "symbol" => RejectionReasons.BadSymbol,
                    "time" => RejectionReasons.BadTime,
                    _ => RejectionReasons.BadValue,
                },
                $"the message has no {missing} at {pointer}"
            );
        }

        var (bid, ask) = Quote is var (bidAt, askAt) ? (NumberOf(Find(bidAt)), NumberOf(Find(askAt))) : (1, 1);
        if (!(bid > 0 && bid <= ask))
        {
            return Math.Min(bid, ask) <= 0
                ? Reject(RejectionReasons.NonPositive, "the bid or the ask is not positive")
                : Reject(
                    RejectionReasons.BadValue,
                    bid > ask
                        ? "the bid is above the ask"
                        : $"the message has no numbers at {Quote?.Bid} and {Quote?.Ask}"
                );
        }

        var tick = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(tick))
        {
            writer.WriteStartObject();
            writer.WriteString("symbol", symbol);
            foreach (var (member, source) in Members.Where(member => member.Key != "symbol"))
            {
                writer.WritePropertyName(member);
                writer.WriteRawValue(Find(source)!.Value.GetRawText(), skipInputValidation: true);
            }

            if (Quote is not null)
            {
                writer.WriteNumber("price", bid / 2 + ask / 2);
            }

            writer.WriteEndObject();
        }

        return decode(tick.WrittenSpan);
    }
}
