using RegimeMonitor.Analysis.Files.Cells;

namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>A column, as its headers and its first cells show it.</summary>
internal sealed class Column
{
    private Column(int index, string name, List<string> labels, List<string> cells)
    {
        (Index, Name, Labels, Cells) = (index, name, labels, cells);
        Numbers = cells.ConvertAll(cell =>
            NumberText.Of(cell) is var number && double.IsNaN(number.WithPoint) ? number.WithComma : number.WithPoint
        );
        Known = labels.Select(ColumnNames.Find).OfType<(Role, int)>().Cast<(Role Role, int Rank)?>().Min();
    }

    public int Index { get; }

    /// <summary>Its cell in the header that tells the columns apart, or its number from 1 if there is no header.</summary>
    public string Name { get; }

    /// <summary>Its cell in each header row.</summary>
    public List<string> Labels { get; }

    /// <summary>The same, where an empty cell continues the merged cell to its left.</summary>
    public List<string> Groups { get; private init; } = [];

    /// <summary>Its cell in a header row that begins with a word such as Ticker.</summary>
    public string? Ticker { get; private init; }

    public List<string> Cells { get; }

    /// <summary>NaN for a cell that is none.</summary>
    public List<double> Numbers { get; }

    public (Role Role, int Rank)? Known { get; }

    public Role? Role => Known?.Role;

    public string Title =>
        Labels.TrueForAll(label => label == "")
            ? $"column {Index + 1}"
            : ReadReport.Quote(string.Join(' ', Labels.Where(label => label != "")));

    public bool HasDigits => Cells.Exists(cell => cell.Any(char.IsDigit) && cell[0] != '#');

    public bool HasNumbers => Numbers.Exists(double.IsFinite);

    /// <summary>It has words, and not only those for "missing", which are short or begin with #.</summary>
    public bool IsText =>
        Numbers.Count(double.IsFinite) * 2
        < Cells.Count(cell =>
            cell.Any(char.IsLetterOrDigit)
            && cell[0] != '#'
            && ColumnNames.Plain(cell) is not ("na" or "nan" or "null" or "none" or "nd")
        );

    public bool CountsRows =>
        Numbers.Count > 2
        && Numbers.Index().All(number => number.Item == Numbers[0] + number.Index)
        && Numbers[0] is 0 or 1;

    public static List<Column> Of(TableStart table, ReadReport report)
    {
        var (headers, sample) = (table.Headers, table.Sample);
        var width = headers.Count == 0 ? sample.Max(row => row.Width) : headers.Max(row => row.Width);

        // R writes row names under no heading at all.
        if (
            headers is [var only]
            && ColumnNames.RoleOf(only[0]) is not (null or Layout.Role.Date or Layout.Role.Time)
            && sample.TrueForAll(row => row.Cells.Length == only.Cells.Length + 1)
            && sample.TrueForAll(row => TimeText.TryParse(row[0]) is not null)
        )
        {
            (headers, width) = ([only with { Cells = ["", .. only.Cells] }], width + 1);
        }

        var tickers = headers.Find(row =>
            headers.Count > 1
            && row.Filled > 1
            && row.Width == width
            && ColumnNames.RoleOf(row[0]) == Layout.Role.Symbol
            && !TableStart.NamesTime(row)
        );
        var main = tickers ?? headers.MaxBy(row => row.Cells.Where(cell => cell != "").Distinct().Count());
        var columns = new List<Column>();
        for (var index = 0; index < width; index++)
        {
            // The word that heads a row of tickers says nothing about the column under it.
            var labels = headers.ConvertAll(row =>
                index == 0 && tickers is not null && !TableStart.NamesTime(row) ? "" : row[index]
            );
            columns.Add(
                new Column(index, main?[index] ?? $"{index + 1}", labels, sample.ConvertAll(row => row[index]))
                {
                    Groups =
                    [
                        .. labels.Select((label, row) => label == "" && index > 1 ? columns[^1].Groups[row] : label),
                    ],
                    Ticker = tickers?[index] is { Length: > 0 } ticker ? ticker : null,
                }
            );
        }

        return columns.Count > 0 ? columns : throw report.Error("it has no rows of numbers.");
    }

    /// <summary>By a label, in any case and punctuation, or by its number from 1.</summary>
    public static List<Column> Named(List<Column> columns, string name, ReadReport report) =>
        (
            (Predicate<Column>[])
                [
                    column => column.Labels.Contains(name),
                    column =>
                        ColumnNames.Plain(name) is not "" and var plain
                        && column
                            .Labels.Append(string.Concat(column.Labels))
                            .Any(label => ColumnNames.Plain(label) == plain),
                    column => $"{column.Index + 1}" == name,
                ]
        )
            .Select(columns.FindAll)
            .FirstOrDefault(found => found.Count > 0)
        ?? throw report.Error($"there is no column {ReadReport.Quote(name)}. It has {Titles(columns)}.");

    public static string Titles(List<Column> columns) =>
        ReadReport.Some(columns.ConvertAll(column => column.Title), 30);
}
