using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Backfills;

/// <summary>What a backfill gives a symbol or a basket.</summary>
/// <param name="Returns">Those of the files, and then the live ones after the files' end.</param>
/// <param name="Ends">Where the files leave each symbol that they have. There is at least one.</param>
internal sealed record NewHistory(List<Observation> Returns, List<HistoryEnd> Ends)
{
    /// <param name="ticks">The symbol's ticks from its files.</param>
    /// <param name="live">The returns that it has now, as far back as they are known.</param>
    /// <param name="rules">The monitor's rules for it.</param>
    /// <param name="now">The time by which a bar must be over to count.</param>
    /// <exception cref="InputException">The files give no return.</exception>
    public static NewHistory OfSymbol(IEnumerable<Tick> ticks, Observation[] live, FilterRules rules, DateTime now)
    {
        var tickRules = rules.ForTicks();
        var file = FileHistory.Of(ticks, tickRules, now);
        var end = file.End ?? throw NoReturns(rules);
        var fromFile = file.Returns.Select(tick => Finished.Of(tick).Observation);
        return new NewHistory([.. fromFile, .. After(end, live, tickRules.Calendar)], [end]);
    }

    /// <summary>Where the files lack a column, or a stretch of one, it keeps the returns that it has now.</summary>
    /// <param name="ticksOf">Gives a column's ticks from its files, which may be none.</param>
    /// <param name="live">The rows that the basket has now, as far back as they are known.</param>
    /// <param name="rules">The monitor's rules for the basket.</param>
    /// <param name="now">The time by which a bar must be over to count.</param>
    /// <exception cref="InputException">A column has no returns, or its returns cannot be matched.</exception>
    public static NewHistory OfBasket(
        Func<string, IEnumerable<Tick>> ticksOf,
        Observation[] live,
        FilterRules rules,
        DateTime now
    )
    {
        var basket = rules.Basket!;
        var tickRules = rules.ForTicks();
        var calendar = tickRules.Calendar;
        string[] names = [.. basket.Members, .. basket.Factors];
        var files = Array.ConvertAll(names, name => FileHistory.Of(ticksOf(name), tickRules, now));

        var columns = new List<List<Tick>>();
        var ends = new List<HistoryEnd>();
        foreach (var (place, file) in files.Index())
        {
            var name = names[place];
            var before = ColumnOf(Before(file, live, calendar), place, name);
            var after = ColumnOf(After(file.End, live, calendar), place, name);
            columns.Add([.. before, .. file.Returns, .. after]);
            if (columns[^1] is [])
            {
                throw new InputException($"it has no returns of {name}, and nor do the files. Backfill them together");
            }

            if (file.End is { } end)
            {
                ends.Add(end with { Closed = end.Closed with { Member = name } });
            }
        }

        if (ends is [])
        {
            throw NoReturns(rules);
        }

        // A column that no file has reaches back only as far as the monitor remembers. Earlier rows would lack it.
        var start = ends.Count == names.Length ? files.Min(file => file.Returns[0].Time) : live[0].Time;
        var firstEnd = calendar.EndOf(start);
        var rows = Dataset.RowsOf(basket, columns, tickRules).Select(row => row.Observation);
        return new NewHistory([.. rows.Where(row => calendar.EndOf(row.Time) >= firstEnd)], ends);
    }

    private static IEnumerable<Observation> Before(FileHistory file, Observation[] live, BarCalendar calendar)
    {
        var from = file.Returns is [var first, ..] ? calendar.EndOf(first.Time) : DateTime.MinValue;
        return live.TakeWhile(row => calendar.EndOf(row.Time) < from);
    }

    private static InputException NoReturns(FilterRules rules) =>
        new(
            rules.Bar is { } bar
                ? $"the files have no whole {bar} bar after their first"
                : "the files have no return before now"
        );

    private static IEnumerable<Observation> After(HistoryEnd? end, Observation[] live, BarCalendar calendar)
    {
        var through = end is null ? DateTime.MinValue : calendar.EndOf(end.Closed.Time);
        return live.SkipWhile(row => calendar.EndOf(row.Time) <= through);
    }

    private static IEnumerable<Tick> ColumnOf(IEnumerable<Observation> rows, int place, string name) =>
        rows.Select(row => new Tick(name, row.Time) { Return = BasketRows.ValueOf(row, place) })
            .Where(tick => !double.IsNaN(tick.Return!.Value));
}
