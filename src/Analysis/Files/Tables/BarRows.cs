using RegimeMonitor.Analysis.Files.Layout;

namespace RegimeMonitor.Analysis.Files.Tables;

/// <summary>The bar in each row of a table. Its closes are on the scale of its highs and lows.</summary>
internal sealed class BarRows(
    BarColumns columns,
    List<double>? opens,
    List<double> highs,
    List<double> lows,
    List<double> closes
)
{
    // Many vendors keep prices in single precision, which is exact to a few parts in ten million.
    private const double RelativeRoundOff = 1e-6;

    // A close may be outside by this much where it has more decimals than the highs and lows, or fewer.
    private readonly double rounding = Math.Max(LastDigit.Of(highs.Concat(lows)), LastDigit.Of(closes)) / 2;

    private readonly bool[] isAccepted = new bool[closes.Count];

    public BarColumns Columns => columns;

    public RowBar this[int row] => new(opens?[row] ?? double.NaN, highs[row], lows[row], closes[row]);

    public BarFault FaultOf(int row)
    {
        var bar = this[row];
        if (Meaning.IsMissing(bar.High) || Meaning.IsMissing(bar.Low) || Meaning.IsMissing(bar.Close))
        {
            return BarFault.Absent;
        }

        var isPossible = bar.Low > 0 && bar.High >= bar.Low && bar.Close > 0 && double.IsFinite(bar.High / bar.Low);
        if (!isPossible)
        {
            return BarFault.Impossible;
        }

        var tolerance = rounding + RelativeRoundOff * bar.Close;
        return bar.DistanceTo(bar.Close) > tolerance ? BarFault.CloseOutside : BarFault.None;
    }

    /// <summary>Lets the quotes of these rows have their highs and lows.</summary>
    public void Accept(List<int> rows) => rows.ForEach(row => isAccepted[row] = true);

    /// <summary>The row's quote, with its high and low on the scale of its price if they were accepted.</summary>
    public Quote Complete(Quote quote, int row)
    {
        if (!isAccepted[row])
        {
            return quote;
        }

        // A bar of one price says nothing of the range, and must not gain one from round-off.
        var bar = this[row];
        var price = quote.Value;
        if (bar.High == bar.Low)
        {
            return quote with { High = price, Low = price };
        }

        // Round-off may leave the price a hair outside, and the stream would ignore such a high or low.
        var adjustment = price / bar.Close;
        var high = Math.Max(price, bar.High * adjustment);
        var low = Math.Min(price, bar.Low * adjustment);
        return low > 0 && double.IsFinite(high) ? quote with { High = high, Low = low } : quote;
    }
}
