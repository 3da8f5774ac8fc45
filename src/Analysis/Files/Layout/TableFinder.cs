using RegimeMonitor.Analysis.Files.Cells;
using RegimeMonitor.Analysis.Files.Formats;

namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>Finds the first table in the head of a file: first a row of data, and then the headers above it.</summary>
internal sealed class TableFinder
{
    private const int MostHeaders = 4;
    private const int MostTimeColumnsTried = 3;

    // This stands for the time column of a table that has none. A row gives an empty cell for it.
    private const int NoColumn = -1;

    // The search sees only the rows that are not blank. For each, `places` has its index in the head.
    private readonly List<int> places;
    private readonly List<Row> rows;

    private TableFinder(List<Row> head)
    {
        places = [.. Enumerable.Range(0, head.Count).Where(place => !head[place].IsBlank)];
        rows = places.ConvertAll(place => head[place]);
    }

    public static TableStart Find(List<Row> head, ReadReport report) => new TableFinder(head).Find(report);

    private TableStart Find(ReadReport report)
    {
        if (rows.Count == 0)
        {
            throw report.Error("the file is empty.");
        }

        var data = FindRowWithTime() ?? FindRowWithNumber() ?? throw report.Error("it has no rows of numbers.");
        var first = FirstRowOfTable(data);
        return new TableStart(HeadersAbove(first), SampleFrom(first, data.TimeColumn), places[first]);
    }

    /// <summary>
    /// Prefers a row that the next one continues. A line of export details may have a date and a number too, but the
    /// next line does not go on like it.
    /// </summary>
    private DataRow? FindRowWithTime()
    {
        DataRow? firstFound = null;
        for (var index = 0; index < rows.Count; index++)
        {
            foreach (var timeColumn in RowShape.TimeColumns(rows[index]).Take(MostTimeColumnsTried))
            {
                var found = new DataRow(index, timeColumn);
                if (index + 1 < rows.Count && HasTime(rows[index + 1], timeColumn))
                {
                    return found;
                }

                firstFound ??= found;
            }
        }

        return firstFound;
    }

    private DataRow? FindRowWithNumber()
    {
        var index = rows.FindIndex(row => !RowShape.NamesTime(row) && RowShape.HasNumber(row));
        return index < 0 ? null : new DataRow(index, NoColumn);
    }

    /// <summary>
    /// Goes up over rows that belong to the table though they do not look like data. They may have a time and no
    /// value or, below a header, a value and a mistyped time.
    /// </summary>
    private int FirstRowOfTable(DataRow data)
    {
        var header = rows.FindLastIndex(data.Index, RowShape.NamesTime);
        var first = data.Index;
        while (first > header + 1)
        {
            var above = rows[first - 1];
            var isData = HasTime(above, data.TimeColumn) || (header >= 0 && HasMistypedTime(above, data.TimeColumn));
            if (!isData || above.Cells.Length != rows[first].Cells.Length)
            {
                break;
            }

            first--;
        }

        return first;
    }

    private List<Row> HeadersAbove(int first)
    {
        var top = first;
        while (top > 0 && first - top < MostHeaders && IsHeader(top - 1, first))
        {
            top--;
        }

        return rows[top..first];
    }

    private bool IsHeader(int index, int firstOfData)
    {
        var row = rows[index];
        var hasLabels = row.Filled > 1 || RowShape.NamesTime(row);
        if (index == firstOfData - 1)
        {
            // A lone word is a title, unless it heads the only column or stands over a later one.
            return hasLabels || rows[firstOfData].Width == 1 || row[0] == "";
        }

        // A blank row may stand between the headers and the data, but not among the headers.
        var touchesNext = places[index + 1] == places[index] + 1;
        return hasLabels && touchesNext;
    }

    /// <summary>The rows of data as far as the next header, without remarks and totals.</summary>
    private List<Row> SampleFrom(int first, int timeColumn)
    {
        var untilNextHeader = rows.Skip(first).TakeWhile(row => !RowShape.NamesTime(row));
        return [.. untilNextHeader.Where(row => timeColumn == NoColumn || TimeReading.CouldBeTime(row[timeColumn]))];
    }

    private static bool HasTime(Row row, int timeColumn) =>
        TimeReading.CouldBeTime(row[timeColumn]) && !RowShape.NamesTime(row);

    private static bool HasMistypedTime(Row row, int timeColumn) =>
        row[timeColumn].Any(char.IsDigit) && RowShape.NumberColumns(row).Any(column => column != timeColumn);

    private sealed record DataRow(int Index, int TimeColumn);
}
