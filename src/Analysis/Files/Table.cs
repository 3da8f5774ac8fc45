using RegimeMonitor.Analysis.Files.Cells;
using RegimeMonitor.Analysis.Files.Formats;
using RegimeMonitor.Analysis.Files.Layout;

namespace RegimeMonitor.Analysis.Files;

/// <summary>Reads a table in one pass. Its head decides which column is what, and all of a column decides how it is written.</summary>
internal sealed class Table
{
    private readonly ReadOptions options;
    private readonly ReadReport report;
    private readonly TableStart start;
    private readonly List<Column> columns;
    private readonly KeyColumns keys;
    private readonly List<ValueSource> sources;
    private readonly TimeColumn times;
    private readonly Dictionary<Column, NumberColumn> numbers;
    private readonly List<int> lines = [];
    private readonly List<int> symbolOfRow = [];
    private readonly OrderedDictionary<string, bool> symbols = [];

    private Table(List<Row> head, ReadOptions options, ReadReport report)
    {
        (this.options, this.report) = (options, report);
        start = TableStart.Find(head, report);
        columns = Column.Of(start, report);
        keys = KeyColumns.Find(columns, start.Headers.Count > 0, options, report);
        sources = ValueColumns.Find(columns, keys, options, report);
        times = new TimeColumn(options.DateFormat, report);
        numbers = sources
            .SelectMany(source => new[] { source.Column, source.Ask })
            .OfType<Column>()
            .ToDictionary(column => column, column => new NumberColumn(column.Title, options.Decimal, report));
    }

    public static List<Quotes> Read(IEnumerable<Row> rows, string defaultSymbol, ReadOptions options, ReadReport report)
    {
        using var next = rows.GetEnumerator();
        IEnumerable<Row> Rest()
        {
            while (next.MoveNext())
            {
                yield return next.Current;
            }
        }

        // Fewer rows of a very wide table.
        var head = new List<Row>();
        for (
            var cells = 0;
            cells < 1000 * TableStart.SampleRows && next.MoveNext();
            cells += Math.Max(next.Current.Cells.Length, 1000)
        )
        {
            head.Add(next.Current);
        }

        var table = new Table(head, options, report);
        table.Gather(head.Skip(table.start.Index).Concat(Rest()));
        return table.Resolve(defaultSymbol);
    }

    private void Gather(IEnumerable<Row> rows)
    {
        foreach (var row in new TableBody(start, columns.Count, keys, sources, times, report).Rows(rows))
        {
            lines.Add(
                (lines.Count + 1L) * numbers.Count <= FileLimits.Values
                    ? row.Line
                    : throw report.Error(
                        row.Line,
                        $"it has more than the limit of {FileLimits.Values} values. Choose some with --column."
                    )
            );
            foreach (var (column, values) in numbers)
            {
                values.Add(row.Line, row[column.Index]);
            }

            if (keys.Symbol is { } named)
            {
                symbols.TryAdd(row[named.Index], true, out var index);
                symbolOfRow.Add(index);
            }
        }
    }

    private List<Quotes> Resolve(string defaultSymbol)
    {
        var elsewhere = DecimalMarkOfSample();
        List<double> Of(Column column) => numbers[column].Values(elsewhere);
        var values = sources.ConvertAll(source =>
            source.Ask is null
                ? Of(source.Column)
                :
                [
                    .. Of(source.Column)
                        .Zip(Of(source.Ask), (bid, ask) => Math.Min(bid, ask) <= 0 ? 0 : bid / 2 + ask / 2),
                ]
        );
        var title = sources is [var one]
            ? one.Column.Title + (one.Ask is null ? "" : $" and {one.Ask.Title}")
            : $"{sources.Count} columns";
        var meaning = Meaning.Of(
            values,
            sources.Count > 1 ? "the table" : title,
            sources[0].Role,
            numbers.Values.Any(column => column.HasPercentSigns),
            keys.Symbol is not null,
            options,
            report
        );
        if (
            meaning.Kind == ValueKind.Prices
            && keys.Symbol is null
            && sources.Count == 1
            && Meaning.Leaps(values[0])
            && columns.Find(column =>
                column != keys.Date && column != keys.Clock && column.IsText && column.Cells.Distinct().Count() > 1
            )
                is { } names
        )
        {
            throw report.Error(
                $"the prices leap from row to row, so {names.Title} may tell several symbols apart. If so, pass --symbol-column."
            );
        }

        report.Found(
            $"{meaning.Description} from {title}"
                + (keys.Symbol is null ? "" : $", symbols from {keys.Symbol.Title}")
                + (
                    keys.Date is null
                        ? ", rows numbered as days from 1900-01-01"
                        : $", times from {keys.Date.Title}{(keys.Clock is null ? "" : $" and {keys.Clock.Title}")}"
                )
        );

        var when = keys.Date is null
            ? [.. Enumerable.Range(0, lines.Count).Select(MarketFile.TimeOfRow)]
            : times.Times();
        var all = keys.Symbol is null
            ? sources.ConvertAll(source => new Quotes(source.Symbol ?? defaultSymbol))
            :
            [
                .. symbols.Keys.Select(symbol => new Quotes(
                    symbol is "" && symbols.Count == 1 ? defaultSymbol : symbol
                )),
            ];
        foreach (var (index, column) in values.Index())
        {
            // In a wide table, the cells before a listing and after it are no loss.
            var (first, last) =
                sources.Count == 1
                    ? (0, column.Count - 1)
                    : (column.FindIndex(double.IsFinite), column.FindLastIndex(double.IsFinite));
            for (var row = Math.Max(0, first); row <= last; row++)
            {
                var quotes = all[keys.Symbol is null ? index : symbolOfRow[row]];
                var (value, problem) = quotes.Symbol is ""
                    ? (0, "the symbol is missing")
                    : meaning.Convert(column[row]);
                if (problem is null)
                {
                    quotes.Add(new Quote(when[row], value, meaning.Kind == ValueKind.Prices));
                }
                else
                {
                    report.Skip(lines[row], problem);
                }
            }
        }

        return all;
    }

    /// <summary>What the cells that allow only one mark say, if they agree. A volume such as 8,73M counts too.</summary>
    private DecimalMark? DecimalMarkOfSample() =>
        columns
            .Where(column => column != keys.Date)
            .SelectMany(column => column.Cells)
            .Select(cell => NumberText.Of(cell.TrimEnd('K', 'M', 'B')))
            .Where(number => double.IsNaN(number.WithPoint) != double.IsNaN(number.WithComma))
            .Select(number => double.IsNaN(number.WithPoint) ? DecimalMark.Comma : DecimalMark.Point)
            .Distinct()
            .ToList()
            is [var only]
            ? only
            : null;
}
