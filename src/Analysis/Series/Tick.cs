using System.Text.Json;
using System.Text.Json.Serialization;
using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Analysis.Series;

/// <summary>A return, a price, or one side of a quote, whose price the other side will complete.</summary>
internal sealed record Tick(string Symbol, DateTime Time) : IMessage
{
    public const double MaxReturn = 1e6;

    public double? Return { get; init; }

    /// <summary>For a quote that has both sides, this is their mid.</summary>
    public double? Price { get; init; }

    /// <summary>With a price, the tick sums up a stretch, and these were its extremes.</summary>
    public double? High { get; init; }

    public double? Low { get; init; }

    /// <summary>With a return, this is its true range.</summary>
    public double? Range { get; init; }

    public double? Bid { get; init; }

    public double? Ask { get; init; }

    /// <summary>With the first price after a split, this is the number of new shares for each old one.</summary>
    public double? Split { get; init; }

    /// <summary>The trade's identity, by which it is known if it is sent again.</summary>
    public string? Id { get; init; }

    /// <summary>The tick belongs to a backfill, and not to the live feed.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool History { get; init; }

    /// <summary>The step to this price is no move of the market, as after the roll of a future.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Rebase { get; init; }

    /// <summary>The message named no time. Two such ticks in one millisecond are not a repeat.</summary>
    [JsonIgnore]
    public bool TimeIsImplied { get; init; }

    /// <summary>In a basket's copy, this is the tick's own symbol, and <see cref="Symbol"/> is the basket.</summary>
    [JsonIgnore]
    public string? Member { get; init; }

    /// <summary>The members of the message that were impossible, and were left out. It is not stored.</summary>
    [JsonIgnore]
    public OptionalMembers Ignored { get; init; }

    /// <summary>The optional members that it has.</summary>
    [JsonIgnore]
    public OptionalMembers Extras
    {
        get
        {
            var extras = OptionalMembers.None;
            extras |= High is null ? OptionalMembers.None : OptionalMembers.HighLow;
            extras |= Range is null ? OptionalMembers.None : OptionalMembers.Range;
            extras |= Bid is null ? OptionalMembers.None : OptionalMembers.Bid;
            extras |= Ask is null ? OptionalMembers.None : OptionalMembers.Ask;
            extras |= Split is null ? OptionalMembers.None : OptionalMembers.Split;
            extras |= Id is null ? OptionalMembers.None : OptionalMembers.Id;
            return extras;
        }
    }

    public static double LogReturn(double from, double to)
    {
        // The ratio is the more exact, but it can overflow or underflow.
        var ratio = to / from;
        return double.IsNormal(ratio) ? Math.Log(ratio) : Math.Log(to) - Math.Log(from);
    }

    public bool Repeats(Tick last)
    {
        var isSameTrade = !TimeIsImplied && Time == last.Time && Id == last.Id;
        var isQuote = (Bid ?? Ask) is not null;
        var hasSameValue = isQuote ? Bid == last.Bid && Ask == last.Ask : Return == last.Return && Price == last.Price;
        return isSameTrade && hasSameValue && Rebase == last.Rebase;
    }

    public byte[] Encode() => JsonSerializer.SerializeToUtf8Bytes(this, MessageJson.Wire.Tick);
}
