using System.Runtime.InteropServices;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Files;

/// <summary>One symbol's rows of a file.</summary>
/// <param name="symbol">The symbol as the file has it.</param>
/// <param name="capacity">The number of rows to make room for, where it is known.</param>
internal sealed class Quotes(string symbol, int capacity = 0)
{
    // One row in this many may correct an earlier row for its date. More than that suggests several symbols.
    private const int RowsPerCorrection = 20;

    private List<Quote> all = new(capacity);

    public string Symbol => symbol;

    public IReadOnlyList<Quote> All => all;

    public void Add(Quote quote) => all.Add(quote);

    /// <summary>Brings the times to UTC and into order, and drops repeats.</summary>
    /// <param name="hours">Its zone is that of the times that have no offset.</param>
    /// <param name="areTicks">Ticks may share any time, as in the stream. A table has one row for a date.</param>
    /// <param name="report">Is told of the repeats.</param>
    public void Arrange(TradingHours hours, bool areTicks, ReadReport report)
    {
        // Sorting is not enough for a file with the newest row first, whose rows of equal time are in reverse too.
        if (TimeOrder.IsNewestFirst(all.Select(quote => quote.Time)))
        {
            all.Reverse();
        }

        var areDates = !areTicks && all.TrueForAll(quote => quote.Time.TimeOfDay == TimeSpan.Zero);
        ConvertToUtc(hours.Clock);
        SortByTime();
        DropResentTrades(report);

        var mostCorrections = Math.Max(1, all.Count / RowsPerCorrection);
        var conflicts = DropRepeats(areDates, report);
        if (areDates && conflicts > mostCorrections)
        {
            throw report.Error(
                $"{Plural.Of(conflicts, "row")} repeat a date with another value. "
                    + "If it holds several symbols, pass --symbol-column."
            );
        }

        if (areDates && hours.Sessions is not [])
        {
            all = all.ConvertAll(quote => quote with { Time = hours.TimeOfDate(quote.Time) });
        }

        if (!areDates && !areTicks && conflicts > 0)
        {
            WarnOfSharedTimes(conflicts, report);
        }
    }

    /// <summary>Whether more than a third of the rows are on the same day, in UTC, as the row before.</summary>
    public bool IsIntraday()
    {
        var sameDay = all.Zip(all.Skip(1)).Count(pair => pair.First.Time.Date == pair.Second.Time.Date);
        return sameDay * 3 > all.Count;
    }

    private void ConvertToUtc(TimeZoneInfo zone)
    {
        var previous = DateTime.MinValue;
        var lastStep = TimeSpan.Zero;
        foreach (ref var quote in CollectionsMarshal.AsSpan(all))
        {
            var time = InUtc(quote.Time, zone, previous, lastStep);
            quote = quote with { Time = time };
            lastStep = time - previous;
            previous = time;
        }
    }

    /// <summary>An hour comes twice when the clocks go back. Rows are in the first until they go back too.</summary>
    private static DateTime InUtc(DateTime time, TimeZoneInfo zone, DateTime previous, TimeSpan lastStep)
    {
        if (time.Kind == DateTimeKind.Utc || !zone.IsAmbiguousTime(time))
        {
            return Times.InUtc(time, zone);
        }

        var summerOffset = zone.GetAmbiguousTimeOffsets(time).Max();
        var inFirstHour = DateTime.SpecifyKind(time - summerOffset, DateTimeKind.Utc);

        // Trades may share a time. Hourly rows do not, so for them the same time again is in the second hour.
        var sharesTime = inFirstHour == previous && lastStep < TimeSpan.FromHours(1);
        return inFirstHour > previous || sharesTime ? inFirstHour : Times.InUtc(time, zone);
    }

    /// <summary>Rows of equal time keep their order.</summary>
    private void SortByTime()
    {
        var isSorted = all.Zip(all.Skip(1)).All(pair => pair.First.Time <= pair.Second.Time);
        if (!isSorted)
        {
            all = [.. all.OrderBy(quote => quote.Time)];
        }
    }

    /// <summary>Drops each trade whose id was seen at the same time.</summary>
    private void DropResentTrades(ReadReport report)
    {
        var seen = new HashSet<(DateTime Time, string Id)>();
        all.RemoveAll(IsResent);

        bool IsResent(Quote quote)
        {
            if (quote.Original?.Id is not { } id || seen.Add((quote.Time, id)))
            {
                return false;
            }

            report.Skip(Times.Format(quote.Time), "another tick of that time had the same id");
            return true;
        }
    }

    /// <summary>Drops exact repeats and, if the times are dates, all but the last row of each.</summary>
    /// <returns>The number of rows that had the time of the row before and another value.</returns>
    private int DropRepeats(bool areDates, ReadReport report)
    {
        var kept = 0;
        var conflicts = 0;
        for (var i = 0; i < all.Count; i++)
        {
            var quote = all[i];
            var sharesTime = kept > 0 && all[kept - 1].Time == quote.Time;
            if (sharesTime && quote.Repeats(all[kept - 1]))
            {
                report.Skip(Times.Format(quote.Time), "an exact repeat of the row before");
                kept--;
            }
            else if (sharesTime)
            {
                conflicts++;
                if (areDates)
                {
                    report.Skip(Times.Format(quote.Time), "a later row has the same date and another value");
                    kept--;
                }
            }

            all[kept] = quote;
            kept++;
        }

        all.RemoveRange(kept, all.Count - kept);
        return conflicts;
    }

    private void WarnOfSharedTimes(int rows, ReadReport report)
    {
        var shareTime = rows == 1 ? "shares its time" : "share their time";
        report.Warn(
            $"{Plural.Of(rows, "row")} of {symbol} {shareTime} with the row before, and all are kept. "
                + "If they are of other symbols, pass --symbol-column."
        );
    }
}
