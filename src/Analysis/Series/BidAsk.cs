namespace RegimeMonitor.Analysis.Series;

/// <summary>The rules for the two sides of a quote, in a tick and in a mapped feed alike.</summary>
internal static class BidAsk
{
    /// <summary>What is wrong with the sides, or null if nothing is. One of them may be absent.</summary>
    public static Refusal? Check(double? bid, double? ask)
    {
        if (bid <= 0 || ask <= 0)
        {
            return new Refusal(RejectionReasons.NonPositive, "the bid or the ask is not positive");
        }

        return bid > ask ? new Refusal(RejectionReasons.BadValue, "the bid is above the ask") : null;
    }

    /// <summary>Each side is halved first, so that the sum cannot overflow. Nor may it round to zero.</summary>
    public static double Mid(double bid, double ask) => Math.Max(double.Epsilon, bid / 2 + ask / 2);
}
