using System.Diagnostics;

namespace RegimeMonitor.Analysis.Files.Cells;

/// <summary>Reads a column under both decimal marks, and keeps each for as long as every cell allows it.</summary>
/// <param name="title">The column's name in messages.</param>
/// <param name="given">The mark that the user has named, if any.</param>
/// <param name="report">Receives what was decided, and makes the errors.</param>
internal sealed class NumberColumn(string title, DecimalMark? given, ReadReport report)
{
    // The wrong mark makes a price jump a thousandfold, so one mark wins if it jumps this many times less.
    private const double DecisiveJumpRatio = 100;

    // A list is dropped when a cell rules its mark out. At least one always remains.
    private List<double>? withPoint = given == DecimalMark.Comma ? null : [];
    private List<double>? withComma = given == DecimalMark.Point ? null : [];

    public bool HasPercentSigns { get; private set; }

    /// <summary>The decimal mark, once <see cref="Values"/> has settled it.</summary>
    public DecimalMark Mark => withPoint is null ? DecimalMark.Comma : DecimalMark.Point;

    /// <summary>A cell with no digit says "missing" in one of many ways, and is kept as NaN.</summary>
    public void Add(int line, string cell)
    {
        var number = NumberText.Of(cell);
        var pointFits = withPoint is not null && number.FitsPoint;
        var commaFits = withComma is not null && number.FitsComma;
        if (pointFits || commaFits)
        {
            withPoint = pointFits ? withPoint : null;
            withComma = commaFits ? withComma : null;
        }
        else if (number.IsNumber)
        {
            throw WrongMark(line, cell);
        }
        else if (HasDigits(cell))
        {
            throw report.Error(
                line,
                $"{ReadReport.Quote(cell)} in {title} is not a number. Correct it, or choose another --column."
            );
        }

        HasPercentSigns |= number.IsPercent;
        withPoint?.Add(number.WithPoint);
        withComma?.Add(number.WithComma);
    }

    /// <summary>Whether a cell has a digit and is not a spreadsheet's error, such as #DIV/0!.</summary>
    public static bool HasDigits(string cell) => cell.Any(char.IsDigit) && !cell.StartsWith('#');

    /// <summary>Settles the decimal mark, once every cell has been added, and gives the values under it.</summary>
    /// <param name="elsewhere">The mark that the table's other cells show, if they agree on one.</param>
    public List<double> Values(DecimalMark? elsewhere)
    {
        if (withPoint is not null && Choose(withPoint, withComma, elsewhere) == DecimalMark.Point)
        {
            withComma = null;
            return withPoint;
        }

        withPoint = null;
        report.Found("numbers like 1.234,5");
        return withComma ?? throw new UnreachableException();
    }

    private DecimalMark Choose(List<double> pointValues, List<double>? commaValues, DecimalMark? elsewhere)
    {
        if (commaValues is null || pointValues.SequenceEqual(commaValues))
        {
            return DecimalMark.Point;
        }

        // Every cell is like 1.234 or 1,234 or 987. Under the wrong mark, a price that passes a thousand jumps.
        var pointJump = LargestJump(pointValues);
        var commaJump = LargestJump(commaValues);
        if (Math.Abs(pointJump - commaJump) > Math.Log(DecisiveJumpRatio))
        {
            return pointJump < commaJump ? DecimalMark.Point : DecimalMark.Comma;
        }

        return elsewhere ?? AssumePoint(pointValues, commaValues);
    }

    /// <summary>
    /// Prices give the same returns under either mark, so for them the guess is worth only a warning. A column with a
    /// negative value holds returns, which do depend on the mark, and is refused.
    /// </summary>
    private DecimalMark AssumePoint(List<double> pointValues, List<double> commaValues)
    {
        var hasCommas = pointValues.Zip(commaValues).Any(pair => Math.Abs(pair.First) > Math.Abs(pair.Second));
        if (!hasCommas)
        {
            return DecimalMark.Point;
        }

        if (pointValues.Exists(value => value < 0))
        {
            throw report.Error(
                $"the commas in {title} could mark decimals or thousands. Pass --decimal comma or --decimal point."
            );
        }

        report.Warn(
            $"the commas in {title} are taken for thousands marks. Pass --decimal comma if they are not. "
                + "The returns are the same."
        );
        return DecimalMark.Point;
    }

    /// <summary>The size of the largest log return, or zero if the values cannot be prices.</summary>
    private static double LargestJump(List<double> values)
    {
        if (values.Exists(value => value <= 0))
        {
            return 0;
        }

        var prices = values.Where(value => !double.IsNaN(value));
        var jumps = prices.Zip(prices.Skip(1), (before, after) => Math.Abs(Math.Log(after / before)));
        return jumps.DefaultIfEmpty().Max();
    }

    private InputException WrongMark(int line, string cell)
    {
        var mark = withPoint is null ? "comma" : "point";
        var origin = given is null ? "the rows above have" : "--decimal names";
        return report.Error(
            line,
            $"{ReadReport.Quote(cell)} in {title} does not have the decimal {mark} that {origin}."
        );
    }
}
