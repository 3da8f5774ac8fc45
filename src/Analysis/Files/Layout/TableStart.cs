using RegimeMonitor.Analysis.Files.Cells;
using RegimeMonitor.Analysis.Files.Formats;

namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>Finds the first table in the head of a file, below any titles.</summary>
/// <param name="Headers">None, one or several rows.</param>
/// <param name="Sample">Its first rows, to judge the columns by.</param>
/// <param name="Index">Where its first row is in the head.</param>
internal sealed record TableStart(List<Row> Headers, List<Row> Sample, int Index)
{
    public const int SampleRows = 400;

    private const int MostHeaders = 4;

    public static bool LooksLikeData(Row row) => TimeCells(row).Any();

    public static TableStart Find(List<Row> head, ReadReport report)
    {
        var filled = head.Index().Where(entry => !entry.Item.IsBlank).ToList();
        var rows = filled.ConvertAll(entry => entry.Item);

        // A line of export details may have a date and a number too, but the next line does not go on like it.
        var starts = rows.Index()
            .SelectMany(row => TimeCells(row.Item).Take(3).Select(column => (row.Index, Column: column)));
        bool Continues(int index, int column) =>
            rows.ElementAtOrDefault(index) is { } row && TimeReading.CouldBeTime(row[column]) && !NamesTime(row);
        var (first, time) = starts
            .Where(start => Continues(start.Index + 1, start.Column))
            .Concat(starts)
            .DefaultIfEmpty(
                (
                    Index: rows.FindIndex(row =>
                        !NamesTime(row) && row.Cells.Any(cell => NumberText.Of(cell).IsNumber)
                    ),
                    Column: -1
                )
            )
            .First();
        if (first < 0)
        {
            throw report.Error(rows.Count == 0 ? "the file is empty." : "it has no rows of numbers.");
        }

        // The first rows may have a time and no value. Below a header, one with a value and a wrong time is no title either.
        var header = rows.FindLastIndex(first, NamesTime);
        bool IsSpoilt(Row row) =>
            header >= 0
            && row[time].Any(char.IsDigit)
            && row.Cells.Where((_, column) => column != time).Any(cell => NumberText.Of(cell).IsNumber);
        while (
            first > header + 1
            && (Continues(first - 1, time) || IsSpoilt(rows[first - 1]))
            && rows[first - 1].Cells.Length == rows[first].Cells.Length
        )
        {
            first--;
        }

        var headers = new List<Row>();
        for (var i = first - 1; i >= 0 && headers.Count < MostHeaders && IsHeader(i); i--)
        {
            headers.Insert(0, rows[i]);
        }

        bool IsHeader(int i) =>
            (i == first - 1 || filled[i + 1].Index == filled[i].Index + 1)
            && (
                rows[i].Filled > 1
                || NamesTime(rows[i])
                || (i == first - 1 && (rows[first].Width == 1 || rows[i][0] == ""))
            );

        var sample = rows.Skip(first)
            .TakeWhile(row => !NamesTime(row))
            .Where(row => time < 0 || TimeReading.CouldBeTime(row[time]));
        return new TableStart(headers, [.. sample], filled[first].Index);
    }

    public static bool NamesTime(Row row) =>
        row.Cells.Take(50).Any(cell => cell.Length > 1 && ColumnNames.RoleOf(cell) is Role.Date or Role.Time)
        && !row.Cells.Take(50).Any(cell => TimeText.TryParse(cell) is not null);

    /// <summary>The cells that could be the row's time, given that another is a number. Written dates come first.</summary>
    private static IEnumerable<int> TimeCells(Row row)
    {
        var numbers = row
            .Cells.Index()
            .Where(cell => NumberText.Of(cell.Item).IsNumber)
            .Select(cell => cell.Index)
            .Take(2)
            .ToList();
        return numbers.Count == 0 || NamesTime(row)
            ? []
            : row
                .Cells.Index()
                .Where(cell => numbers.Exists(number => number != cell.Index) && TimeReading.CouldBeTime(cell.Item))
                .Take(50)
                .OrderBy(cell => TimeCell.Of(cell.Item).Number is not null)
                .Select(cell => cell.Index);
    }
}
