using RegimeMonitor.Analysis.Files.Cells;
using RegimeMonitor.Analysis.Files.Formats;
using RegimeMonitor.Analysis.Files.Layout;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Files.Tables;

/// <summary>
/// Reads a table in one pass. Its first rows decide which column is what. How its times and numbers are written is
/// decided at the end, from all their cells.
/// </summary>
internal sealed class Table
{
    // A row with more cells than this takes the room of several in the head, so a very wide table has a shorter head.
    private const int CellsInOrdinaryRow = 1000;

    private readonly TableLayout layout;
    private readonly ReadOptions options;
    private readonly ReadReport report;
    private readonly TimeColumn times;
    private readonly TableValues values;
    private readonly List<int> lineOfRow = [];

    // Where there is a column of symbols, they are numbered in the order in which they first appear.
    private readonly OrderedDictionary<string, int> symbolNumbers = [];
    private readonly List<int> symbolOfRow = [];

    private Table(TableLayout layout, ReadOptions options, ReadReport report)
    {
        this.layout = layout;
        this.options = options;
        this.report = report;
        times = new TimeColumn(options.DateFormat, report);
        values = new TableValues(layout, options.Decimal, report);
    }

    /// <summary>The quotes of each symbol in the first table among the rows.</summary>
    public static List<Quotes> Read(IEnumerable<Row> rows, string defaultSymbol, ReadOptions options, ReadReport report)
    {
        using var unread = rows.GetEnumerator();
        var head = ReadHead(unread);
        var layout = TableLayout.Find(head, options, report);
        var table = new Table(layout, options, report);
        table.Gather(head.Skip(layout.Start.Index).Concat(ReadRest(unread)));
        return table.ToQuotes(defaultSymbol);
    }

    private static List<Row> ReadHead(IEnumerator<Row> unread)
    {
        var head = new List<Row>();
        var cellsLeft = TableStart.SampleRows * CellsInOrdinaryRow;
        while (cellsLeft > 0 && unread.MoveNext())
        {
            head.Add(unread.Current);
            cellsLeft -= Math.Max(unread.Current.Cells.Length, CellsInOrdinaryRow);
        }

        return head;
    }

    private static IEnumerable<Row> ReadRest(IEnumerator<Row> unread)
    {
        while (unread.MoveNext())
        {
            yield return unread.Current;
        }
    }

    private void Gather(IEnumerable<Row> rows)
    {
        foreach (var (row, time) in new TableBody(layout, times, report).RowsOfData(rows))
        {
            lineOfRow.Add(row.Line);
            if (time is not null)
            {
                times.Add(row.Line, time.Value);
            }

            values.Add(row);
            if (layout.Keys.Symbol is { } column)
            {
                symbolNumbers.TryAdd(row[column.Index], symbolNumbers.Count, out var number);
                symbolOfRow.Add(number);
            }
        }
    }

    private List<Quotes> ToQuotes(string defaultSymbol)
    {
        var series = values.Series();
        var meaning = new MeaningFinder(layout, series, values.HasPercentSigns, options, report).Find();
        report.Found(Describe(meaning));

        var timeOfRow = layout.Keys.Date is null ? NumberTheRows() : times.Times();
        var judge = new BarJudge(timeOfRow, lineOfRow, report);
        var maker = new QuoteMaker(meaning, timeOfRow, lineOfRow, judge, report);
        var withBars = layout.Sources.Zip(series, (source, numbers) =>
            new SeriesRows(numbers, meaning.IsPrice ? values.BarsOf(source, numbers) : null)
        );
        var quotes = MakeQuotes(maker, [.. withBars], defaultSymbol);
        judge.Report();
        return quotes;
    }

    private List<Quotes> MakeQuotes(QuoteMaker maker, List<SeriesRows> series, string defaultSymbol)
    {
        if (layout.Keys.Symbol is not null)
        {
            return maker.FromMixedColumn(series[0], SymbolsInColumn(defaultSymbol), symbolOfRow);
        }

        var symbols = layout.Sources.ConvertAll(source => source.Symbol ?? defaultSymbol);
        return series.Count == 1
            ? [maker.FromOnlyColumn(series[0], symbols[0])]
            : [.. series.Zip(symbols, maker.FromColumnOfWideTable)];
    }

    private List<DateTime> NumberTheRows() => [.. Enumerable.Range(0, lineOfRow.Count).Select(NumberedRows.TimeOf)];

    /// <summary>A column of symbols that is empty throughout leaves the symbol to the file's name.</summary>
    private List<string> SymbolsInColumn(string defaultSymbol)
    {
        List<string> symbols = [.. symbolNumbers.Keys];
        return symbols is [""] ? [defaultSymbol] : symbols;
    }

    /// <summary>Says what was taken for what, as in "prices from 'Close', times from 'Date'".</summary>
    private string Describe(Meaning meaning)
    {
        var keys = layout.Keys;
        var sources = layout.Sources is [var only] ? only.Title : Plural.Of(layout.Sources.Count, "column");
        var symbols = keys.Symbol is null ? "" : $", symbols from {keys.Symbol.Title}";
        var clock = keys.Clock is null ? "" : $" and {keys.Clock.Column.Title}";
        var when = keys.Date is null ? "rows numbered as days from 1900-01-01" : $"times from {keys.Date.Title}{clock}";
        return $"{meaning.Description} from {sources}{symbols}, {when}";
    }
}
