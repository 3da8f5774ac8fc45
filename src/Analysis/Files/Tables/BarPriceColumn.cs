using System.Globalization;
using RegimeMonitor.Analysis.Files.Cells;
using RegimeMonitor.Analysis.Files.Formats;
using RegimeMonitor.Analysis.Files.Layout;

namespace RegimeMonitor.Analysis.Files.Tables;

/// <summary>
/// Gathers a column that stands beside the closes, such as the highs. Unlike a <see cref="NumberColumn"/> it refuses no
/// cell, since the returns do not depend on it.
/// </summary>
internal sealed class BarPriceColumn(Column column)
{
    // A cell that has digits and is no price is kept as this, so that it counts as wrong and not as absent.
    private const double Unreadable = 0;

    private readonly List<double> withPoint = [];

    // This is made only when a cell such as 1.234 has a value under each mark.
    private List<double>? withComma;

    public void Add(Row row)
    {
        var cell = row[column.Index];
        if (PlainNumber(cell) is { } plain)
        {
            Add(plain, plain);
            return;
        }

        var number = NumberText.Of(cell);
        if (number.IsNumber && !number.IsPercent)
        {
            Add(number.LikelyValue, number.FitsComma ? number.WithComma : number.WithPoint);
            return;
        }

        var none = NumberColumn.HasDigits(cell) ? Unreadable : double.NaN;
        Add(none, none);
    }

    /// <summary>The value in every row, or NaN for none. The mark settles the cells that allow both.</summary>
    public List<double> Values(DecimalMark mark) => mark == DecimalMark.Comma ? withComma ?? withPoint : withPoint;

    /// <summary>Most cells are only digits and a point that cannot mark thousands, and those are read faster.</summary>
    private static double? PlainNumber(string cell)
    {
        var mayMarkThousands = cell is [.., '.', _, _, _];
        if (mayMarkThousands || cell is not [>= '0' and <= '9', ..])
        {
            return null;
        }

        var isPlain = double.TryParse(
            cell,
            NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out var value
        );
        return isPlain ? value : null;
    }

    private void Add(double ifPoint, double ifComma)
    {
        if (withComma is null && !ifPoint.Equals(ifComma))
        {
            withComma = [.. withPoint];
        }

        withPoint.Add(ifPoint);
        withComma?.Add(ifComma);
    }
}
