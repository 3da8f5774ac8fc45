namespace RegimeMonitor.Analysis.Files.Tables;

/// <summary>
/// Tests whether a vendor's close is really the bar's open, so that its high and low have seen the next return. A
/// vendor that only copies the close into the open does no harm. The two differ in which way the bars lean: a true bar
/// lies nearer to the close before it, and one that has seen ahead lies nearer to the close after it.
/// </summary>
internal static class ClosesOnOpens
{
    // A close sits on its open within this share of the bar's width. About one true bar in ten does.
    private const double Nearness = 0.1;
    private const double LeastShareSitting = 0.8;

    // A vendor may change its ways, so the bars are judged in blocks.
    private const int BarsInBlock = 50;
    private const int FewestBars = 20;

    // Leans are in standard deviations of a fair coin.
    private const double ClearLean = 3;
    private const double SlightLean = 1;

    /// <param name="bars">The table's bars.</param>
    /// <param name="rows">The rows of one symbol that have no fault, in time order.</param>
    public static bool AreIn(BarRows bars, List<int> rows)
    {
        var whole = default(Tally);
        var stretch = default(Tally);
        foreach (var block in Blocks(bars, rows))
        {
            whole += block;
            stretch = block.Sits ? stretch + block : default;
            if (stretch.Sits && stretch.LeanAhead >= ClearLean)
            {
                return true;
            }
        }

        // Where all closes sit on their opens, they are trusted only if the bars lean back.
        return whole.Sits && whole.LeanAhead > -SlightLean;
    }

    private static IEnumerable<Tally> Blocks(BarRows bars, List<int> rows)
    {
        var block = default(Tally);
        for (var i = 1; i < rows.Count - 1; i++)
        {
            block += Judge(bars[rows[i]], before: bars[rows[i - 1]].Close, after: bars[rows[i + 1]].Close);
            if (block.Bars == BarsInBlock)
            {
                yield return block;
                block = default;
            }
        }

        yield return block;
    }

    private static Tally Judge(RowBar bar, double before, double after)
    {
        // Where little trades, a close often equals its open. Such bars have one price, or the price stands still.
        var isTelling = bar.Open > 0 && bar.Width > 0 && after != bar.Close;
        if (!isTelling)
        {
            return default;
        }

        var sits = Math.Abs(bar.Close - bar.Open) <= Nearness * bar.Width;
        var lean = bar.DistanceTo(before) - bar.DistanceTo(after);
        return new Tally(Bars: 1, Sitting: sits ? 1 : 0, Ahead: lean > 0 ? 1 : 0, Back: lean < 0 ? 1 : 0);
    }

    /// <summary>Counts of bars: all, those whose close sits on the open, and those that lean each way.</summary>
    private readonly record struct Tally(int Bars, int Sitting, int Ahead, int Back)
    {
        public bool Sits => Bars >= FewestBars && Sitting >= LeastShareSitting * Bars;

        public double LeanAhead => (Ahead - Back) / Math.Sqrt(Math.Max(1, Ahead + Back));

        public static Tally operator +(Tally a, Tally b) =>
            new(a.Bars + b.Bars, a.Sitting + b.Sitting, a.Ahead + b.Ahead, a.Back + b.Back);
    }
}
