using RegimeMonitor.Analysis.Files.Cells;
using RegimeMonitor.Analysis.Files.Formats;

namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>Tells a header from a row of data, before anything is known about the columns.</summary>
internal static class RowShape
{
    // This bounds the work on a very wide row.
    private const int MostCells = 50;

    /// <summary>Whether the row has a number, and another cell that could be its time.</summary>
    public static bool LooksLikeData(Row row) => TimeColumns(row).Any();

    /// <summary>Whether the row has a label such as Date and no written date, as a header does.</summary>
    public static bool NamesTime(Row row)
    {
        var cells = row.Cells.Take(MostCells);
        var hasLabel = cells.Any(cell => cell.Length > 1 && ColumnNames.RoleOf(cell).IsDateOrTime());
        return hasLabel && !cells.Any(TimeText.IsTime);
    }

    public static bool HasNumber(Row row) => NumberColumns(row).Any();

    /// <summary>The places of the cells that are numbers.</summary>
    public static IEnumerable<int> NumberColumns(Row row) =>
        Enumerable.Range(0, row.Cells.Length).Where(column => NumberText.Of(row[column]).IsNumber);

    /// <summary>The places of the cells that could be the time of a number in the row, written dates first.</summary>
    public static IEnumerable<int> TimeColumns(Row row)
    {
        // Of any two numbers, at least one is in another cell than the time.
        var numbers = NumberColumns(row).Take(2).ToList();
        if (numbers.Count == 0 || NamesTime(row))
        {
            return [];
        }

        return Enumerable
            .Range(0, row.Cells.Length)
            .Where(column => numbers.Exists(number => number != column) && TimeReading.CouldBeTime(row[column]))
            .Take(MostCells)
            .OrderBy(column => TimeCell.Of(row[column]).Number is not null);
    }
}
