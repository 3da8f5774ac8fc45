using RegimeMonitor.Analysis.Files.Cells;
using RegimeMonitor.Analysis.Files.Formats;

namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>Cuts the start of a table into columns, and finds those that the user names.</summary>
internal static class Columns
{
    private const int MostTitlesShown = 30;

    public static List<Column> Of(TableStart table, ReadReport report)
    {
        var headers = table.Headers;
        var width = headers.Count == 0 ? table.Sample.Max(row => row.Width) : headers.Max(row => row.Width);
        if (LacksHeadingForDates(table))
        {
            headers = [headers[0] with { Cells = ["", .. headers[0].Cells] }];
            width++;
        }

        if (width == 0)
        {
            throw report.Error("it has no rows of numbers.");
        }

        return Cut(headers, table.Sample, width);
    }

    /// <summary>The columns with this label, failing that in any case and punctuation, or by number from 1.</summary>
    public static List<Column> Named(List<Column> columns, string name, ReadReport report)
    {
        var found = columns.FindAll(column => column.Labels.Contains(name));
        if (found.Count == 0)
        {
            found = columns.FindAll(column => HasLabelLike(column, name));
        }

        if (found.Count == 0)
        {
            found = columns.FindAll(column => $"{column.Index + 1}" == name);
        }

        if (found.Count == 0)
        {
            throw report.Error($"there is no column {ReadReport.Quote(name)}. It has {Titles(columns)}.");
        }

        return found;
    }

    /// <summary>A list of the columns for a message.</summary>
    public static string Titles(List<Column> columns) =>
        ReadReport.Some(columns.ConvertAll(column => column.Title), MostTitlesShown);

    private static List<Column> Cut(List<Row> headers, List<Row> sample, int width)
    {
        var tickers = headers.Count > 1 ? headers.Find(row => IsRowOfTickers(row, width)) : null;
        var names = tickers ?? headers.MaxBy(DistinctLabels);
        var columns = new List<Column>();
        for (var index = 0; index < width; index++)
        {
            var labels = LabelsOf(index, headers, hasTickers: tickers is not null);
            var cells = sample.ConvertAll(row => row[index]);
            var ticker = tickers?[index];
            columns.Add(
                new Column(index, labels, cells)
                {
                    // The first column holds the times, so its labels do not spread to the second.
                    MergedLabels = index > 1 ? FillFromLeft(labels, columns[^1]) : labels,
                    Name = names?[index] ?? $"{index + 1}",
                    Ticker = ticker == "" ? null : ticker,
                }
            );
        }

        return columns;
    }

    /// <summary>R writes dates as row names, under no heading at all, so that its header is one cell short.</summary>
    private static bool LacksHeadingForDates(TableStart table)
    {
        if (table.Headers is not [var header])
        {
            return false;
        }

        var firstRole = ColumnNames.RoleOf(header[0]);
        return firstRole is not null
            && !firstRole.IsDateOrTime()
            && table.Sample.TrueForAll(row => row.Cells.Length == header.Cells.Length + 1)
            && table.Sample.TrueForAll(row => TimeText.IsTime(row[0]));
    }

    private static bool IsRowOfTickers(Row header, int width) =>
        header.Filled > 1
        && header.Width == width
        && ColumnNames.RoleOf(header[0]) == Role.Symbol
        && !RowShape.NamesTime(header);

    private static int DistinctLabels(Row header) => header.Cells.Where(cell => cell != "").Distinct().Count();

    private static List<string> LabelsOf(int index, List<Row> headers, bool hasTickers)
    {
        // A word such as Ticker at the start of a header row describes that row, and not the column under it.
        if (index == 0 && hasTickers)
        {
            return headers.ConvertAll(row => RowShape.NamesTime(row) ? row[0] : "");
        }

        return headers.ConvertAll(row => row[index]);
    }

    private static List<string> FillFromLeft(List<string> labels, Column left) =>
        [.. labels.Zip(left.MergedLabels, (label, leftLabel) => label == "" ? leftLabel : label)];

    /// <summary>Whether one label, or all of them joined, is the name in another case or punctuation.</summary>
    private static bool HasLabelLike(Column column, string name)
    {
        var word = PlainText.Word(name);
        var labels = column.Labels.Append(string.Concat(column.Labels));
        return word != "" && labels.Any(label => PlainText.Word(label) == word);
    }
}
