using System.Globalization;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.Ranges;

namespace RegimeMonitor.Models.Realized;

/// <summary>What a reader should know of the ranges that a model was fitted to.</summary>
internal static class RangeWarnings
{
    // The return takes up about half of a true range. Below this, the highs and lows are hardly those of the closes.
    private const double SmallestUsualShare = 0.35;

    // No day of the S&P 500 has gone so many spreads beyond its two closes.
    private const double WidestExcessInSpreads = 20;

    public static string OfTooFew(Sample sample)
    {
        var known = GarmanKlass.CountRanges(sample.Observations);
        var lack =
            known == 0 ? "the returns have no ranges" : $"only {known} of the {sample.Count} returns have a range";
        return $"{lack}, so the model goes by the returns alone, about as blend does. Highs and lows would improve it";
    }

    public static IEnumerable<string> OfTooWide(Sample sample, double returnShare)
    {
        if (returnShare < SmallestUsualShare)
        {
            yield return string.Create(
                CultureInfo.InvariantCulture,
                $"a return takes up only {returnShare:0%} of its range on average, where half is usual. "
                    + $"Check the highs and lows, since narrower ones from a feed would make the risk figures too small"
            );
        }

        var widestExcess = WidestExcessInSpreads * sample.Scalings[0].Spread;
        var wild = Array.FindAll(sample.Observations, bar => ExcessOf(bar) > widestExcess);
        if (wild is not [])
        {
            yield return string.Create(
                CultureInfo.InvariantCulture,
                $"the range is so wide in {Plural.Of(wild.Length, "bar")} that a high or a low may be wrong, "
                    + $"most of all on {wild.MaxBy(ExcessOf).Time:yyyy-MM-dd}. Such a range raises the forecasts for a while"
            );
        }
    }

    private static double? ExcessOf(Observation bar) => GarmanKlass.RangeOf(bar) - Math.Abs(bar.Return);
}
