using RegimeMonitor.Analysis.Files.Cells;

namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>A column, as its headers and its first cells show it.</summary>
internal sealed class Column(int index, List<string> labels, List<string> cells)
{
    /// <summary>Its place in a row, from 0.</summary>
    public int Index => index;

    /// <summary>Its cell in each header row.</summary>
    public List<string> Labels => labels;

    /// <summary>Its labels, with each empty one taken to continue a merged cell to its left.</summary>
    public required List<string> MergedLabels { get; init; }

    /// <summary>Its label in the header row that tells the columns apart, or else its number from 1.</summary>
    public required string Name { get; init; }

    /// <summary>Its label in a header row that begins with a word such as Ticker.</summary>
    public required string? Ticker { get; init; }

    /// <summary>Its cells in the first rows of the table.</summary>
    public List<string> Cells => cells;

    /// <summary>The value of each of those cells, or NaN for one that is not a number.</summary>
    public List<double> Numbers { get; } = cells.ConvertAll(cell => NumberText.Of(cell).LikelyValue);

    /// <summary>The most preferred of the known names among its labels.</summary>
    public KnownName? Known { get; } = labels.Min(ColumnNames.Find);

    public Role? Role => Known?.Role;

    /// <summary>Whether the table has a header, even if this column's labels in it are empty.</summary>
    public bool IsUnderHeader => Labels.Count > 0;

    public bool HasLabel => Labels.Exists(label => label != "");

    /// <summary>How messages refer to it.</summary>
    public string Title =>
        HasLabel ? ReadReport.Quote(string.Join(' ', Labels.Where(label => label != ""))) : $"column {Index + 1}";

    public bool HasDigits => Cells.Exists(NumberColumn.HasDigits);

    public bool HasNumbers => Numbers.Exists(double.IsFinite);

    /// <summary>Whether most cells are written dates, such as 31/01/2024 and unlike 20240131.</summary>
    public bool HasWrittenDates => Mostly(TimeText.IsTime);

    /// <summary>Whether fewer than half of the cells that say anything are numbers.</summary>
    public bool IsText => Numbers.Count(double.IsFinite) * 2 < Cells.Count(cell => !IsMissing(cell));

    /// <summary>Whether it only numbers the rows, from 0 or from 1.</summary>
    public bool CountsRows =>
        Numbers is [0 or 1, _, _, ..] && Numbers.Index().All(number => number.Item == Numbers[0] + number.Index);

    /// <summary>Whether more than half of its cells pass the test.</summary>
    public bool Mostly(Func<string, bool> test) => Cells.Count(test) * 2 > Cells.Count;

    public bool HasSameCellsAs(Column other) => Cells.SequenceEqual(other.Cells);

    private static bool IsMissing(string cell) =>
        !cell.Any(char.IsLetterOrDigit)
        || cell.StartsWith('#')
        || PlainText.Word(cell) is "na" or "nan" or "null" or "none" or "nd";
}
