using System.Runtime.InteropServices;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Analysis.Files;

/// <summary>A tick without its symbol, small enough to hold millions of.</summary>
internal readonly record struct Quote(DateTime Time, double Value, bool IsPrice)
{
    public bool History { get; init; }

    public bool Rebase { get; init; }

    public Tick ToTick(string symbol) =>
        new(symbol, Time)
        {
            Price = IsPrice ? Value : null,
            Return = IsPrice ? null : Value,
            History = History,
            Rebase = Rebase,
        };
}

/// <summary>One symbol's rows of a file.</summary>
internal sealed class Quotes(string symbol)
{
    private List<Quote> all = [];

    public string Symbol => symbol;

    public IReadOnlyList<Quote> All => all;

    public void Add(Quote quote) => all.Add(quote);

    /// <summary>Brings the times to UTC and into order, and drops repeats.</summary>
    /// <param name="zone">That of times of no kind.</param>
    /// <param name="areTicks">Ticks may share any time, as in the stream. A table has one row for a date.</param>
    /// <param name="report">Is told of the repeats.</param>
    public void Arrange(TimeZoneInfo zone, bool areTicks, ReadReport report)
    {
        // With the newest row first, rows of equal time are in reverse too.
        if (all.Zip(all.Skip(1), (a, b) => Math.Sign(b.Time.Ticks - a.Time.Ticks)).Sum() < 0)
        {
            all.Reverse();
        }

        var areDates = !areTicks && all.TrueForAll(quote => quote.Time.TimeOfDay == TimeSpan.Zero);
        ToUtc(zone);
        if (all.Zip(all.Skip(1)).Any(pair => pair.Second.Time < pair.First.Time))
        {
            all = [.. all.OrderBy(quote => quote.Time)];
        }

        var (kept, conflicts, rows) = (0, 0, all.Count);
        foreach (var quote in CollectionsMarshal.AsSpan(all))
        {
            var last = kept > 0 ? all[kept - 1] : default;
            if (last.Time == quote.Time && (areDates || last == quote))
            {
                report.Skip(
                    Times.Format(quote.Time),
                    last == quote
                        ? "an exact repeat of the row before"
                        : "a later row has the same date and another value"
                );
                kept--;
            }

            conflicts += last.Time == quote.Time && last != quote ? 1 : 0;
            all[kept++] = quote;
        }

        all.RemoveRange(kept, rows - kept);
        if (areDates && conflicts > Math.Max(1, rows / 20))
        {
            throw report.Error(
                $"{conflicts} rows repeat a date with another value. If it holds several symbols, pass --symbol-column."
            );
        }

        if (!areDates && !areTicks && conflicts > 0)
        {
            report.Warn(
                $"{conflicts} rows of {symbol} share their time with the row before, and all are kept. If they are of other symbols, pass --symbol-column."
            );
        }
    }

    private void ToUtc(TimeZoneInfo zone)
    {
        var (before, beforeThat) = (DateTime.MinValue, DateTime.MinValue);
        foreach (ref var quote in CollectionsMarshal.AsSpan(all))
        {
            // An hour comes twice when the clocks go back. It is the first one until the rows go back too.
            var time = Times.InUtc(quote.Time, zone);
            if (
                quote.Time.Kind != DateTimeKind.Utc
                && zone.IsAmbiguousTime(quote.Time)
                && new DateTime((quote.Time - zone.GetAmbiguousTimeOffsets(quote.Time).Max()).Ticks, DateTimeKind.Utc)
                    is var early
                && (early > before || (early == before && before - beforeThat < TimeSpan.FromHours(1)))
            )
            {
                time = early;
            }

            (quote, before, beforeThat) = (quote with { Time = time }, time, before);
        }
    }
}
