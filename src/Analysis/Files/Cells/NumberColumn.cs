namespace RegimeMonitor.Analysis.Files.Cells;

/// <summary>Reads a column under both decimal marks, and keeps each for as long as every cell allows it.</summary>
internal sealed class NumberColumn(string name, DecimalMark? given, ReadReport report)
{
    private List<double>? withPoint = given == DecimalMark.Comma ? null : [];
    private List<double>? withComma = given == DecimalMark.Point ? null : [];

    public bool HasPercentSigns { get; private set; }

    /// <summary>A cell with no digit says "missing" in one of many ways, and is kept as NaN.</summary>
    public void Add(int line, string cell)
    {
        var number = NumberText.Of(cell);
        var (pointFits, commaFits) = (
            withPoint is not null && !double.IsNaN(number.WithPoint),
            withComma is not null && !double.IsNaN(number.WithComma)
        );
        if (pointFits || commaFits)
        {
            (withPoint, withComma) = (pointFits ? withPoint : null, commaFits ? withComma : null);
        }
        else if (number.IsNumber)
        {
            var mark = withPoint is null ? "comma" : "point";
            throw report.Error(
                line,
                $"{ReadReport.Quote(cell)} in {name} does not have the decimal {mark} that {(given is null ? "the rows above have" : "--decimal names")}."
            );
        }
        else if (cell.Any(char.IsDigit) && cell is not ['#', ..])
        {
            throw report.Error(
                line,
                $"{ReadReport.Quote(cell)} in {name} is not a number. Correct it, or choose another --column."
            );
        }

        HasPercentSigns |= number.IsPercent;
        withPoint?.Add(number.WithPoint);
        withComma?.Add(number.WithComma);
    }

    /// <param name="elsewhere">What the table's other cells show, if they agree.</param>
    public List<double> Values(DecimalMark? elsewhere)
    {
        if (withPoint is not null && withComma is not null && !withPoint.SequenceEqual(withComma))
        {
            // Every cell is like 1.234 or 1,234 or 987. Under the wrong mark, one that passes a thousand would jump.
            var (pointJump, commaJump) = (LargestJump(withPoint), LargestJump(withComma));
            var mark =
                Math.Abs(pointJump - commaJump) > Math.Log(100)
                    ? (pointJump < commaJump ? DecimalMark.Point : DecimalMark.Comma)
                    : elsewhere ?? Assume();
            (withPoint, withComma) = mark == DecimalMark.Point ? (withPoint, (List<double>?)null) : (null, withComma);
        }

        if (withPoint is null)
        {
            report.Found("numbers like 1.234,5");
        }

        return withPoint ?? withComma!;
    }

    /// <summary>Prices give the same returns under either mark, so this is worth no more than a warning. Returns would not.</summary>
    private DecimalMark Assume()
    {
        if (withPoint!.Zip(withComma!).Any(pair => Math.Abs(pair.First) > Math.Abs(pair.Second)))
        {
            report.Warn(
                withPoint!.Exists(value => value < 0)
                    ? throw report.Error(
                        $"the commas in {name} could mark decimals or thousands. Pass --decimal comma or --decimal point."
                    )
                    : $"the commas in {name} are taken for thousands marks. Pass --decimal comma if they are not. The returns are the same."
            );
        }

        return DecimalMark.Point;
    }

    private static double LargestJump(List<double> values) =>
        values.Exists(value => value <= 0)
            ? 0
            : values
                .Where(value => value > 0)
                .Zip(values.Where(value => value > 0).Skip(1), (a, b) => Math.Abs(Math.Log(b / a)))
                .DefaultIfEmpty()
                .Max();
}
