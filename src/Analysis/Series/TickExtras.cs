namespace RegimeMonitor.Analysis.Series;

/// <summary>Gives a tick the optional members of its message. An impossible one is left out, and noted.</summary>
internal static class TickExtras
{
    /// <summary>No split has been anywhere near this ratio, or near its inverse.</summary>
    public const double LargestSplit = 1e6;

    private const int LongestId = 128;

    // A range that was rounded may fall short of its return by this share.
    private const double Rounding = 1e-6;

    public static Tick Add(Tick tick, in TickMembers members)
    {
        if (members.IsQuote)
        {
            tick = WithQuote(tick, members.Bid, members.Ask);
        }

        if ((members.High ?? members.Low) is not null)
        {
            tick = WithExtremes(tick, members.High, members.Low);
        }

        if (members.Range is { } range)
        {
            tick = WithRange(tick, range);
        }

        if (members.Split is { } ratio)
        {
            tick = WithSplit(tick, ratio);
        }

        return members.Id is { } id ? WithId(tick, id) : tick;
    }

    private static Tick WithQuote(Tick tick, double? bid, double? ask)
    {
        double? mid = bid is null || ask is null ? null : BidAsk.Mid(bid.Value, ask.Value);
        return tick with { Price = mid, Bid = bid, Ask = ask };
    }

    /// <summary>One extreme without the other would give too small a range, so they stand or fall together.</summary>
    private static Tick WithExtremes(Tick tick, double? high, double? low)
    {
        var holdPrice = 0 < low && low <= tick.Price && tick.Price <= high;
        return holdPrice ? tick with { High = high, Low = low } : Without(tick, OptionalMembers.HighLow);
    }

    private static Tick WithRange(Tick tick, double range)
    {
        var move = Math.Abs(tick.Return ?? double.NaN);
        var holdsMove = move * (1 - Rounding) <= range && range <= Tick.MaxReturn;
        if (!holdsMove)
        {
            return Without(tick, OptionalMembers.Range);
        }

        // A price that never moved has no known range.
        return range == 0 ? tick : tick with { Range = Math.Max(range, move) };
    }

    private static Tick WithSplit(Tick tick, double ratio)
    {
        // Feeds that have the member on every tick say "no split" with either of these.
        if (ratio is 0 or 1)
        {
            return tick;
        }

        var isPossible = tick.Return is null && ratio is >= 1 / LargestSplit and <= LargestSplit;
        return isPossible ? tick with { Split = ratio } : Without(tick, OptionalMembers.Split);
    }

    private static Tick WithId(Tick tick, string id) =>
        id.Length is > 0 and <= LongestId ? tick with { Id = id } : Without(tick, OptionalMembers.Id);

    private static Tick Without(Tick tick, OptionalMembers member) => tick with { Ignored = tick.Ignored | member };
}
