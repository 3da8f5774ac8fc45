namespace RegimeMonitor.Analysis.Files.Tables;

/// <summary>Tests whether highs and lows are those of a longer time than a row, such as the day so far.</summary>
internal static class RunningExtremes
{
    // Short bars that bounce between a bid and an ask repeat their high and low too, but are only a step or two wide.
    private const double FewestStepsWide = 4;
    private const int FewestMoves = 10;

    /// <summary>Whether, when the close moves, the high and low mostly stay as they were and are far apart.</summary>
    /// <param name="bars">The table's bars.</param>
    /// <param name="rows">The rows of one symbol that have no fault, in time order.</param>
    public static bool AreIn(BarRows bars, List<int> rows)
    {
        var moves = 0;
        var unmoved = 0;
        for (var i = 1; i < rows.Count; i++)
        {
            var before = bars[rows[i - 1]];
            var bar = bars[rows[i]];
            var step = Math.Abs(bar.Close - before.Close);
            if (step == 0)
            {
                continue;
            }

            moves++;
            if (bar.High == before.High && bar.Low == before.Low && bar.Width >= FewestStepsWide * step)
            {
                unmoved++;
            }
        }

        return moves >= FewestMoves && unmoved * 2 > moves;
    }
}
