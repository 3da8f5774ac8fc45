namespace RegimeMonitor.Models.Intraday;

/// <summary>
/// How large a return is at each time of the exchange's day, and overnight, as a multiple of a usual return. Divide a
/// return by its factor before a filter sees it, and multiply the filter's forecast by the next return's factor.
/// </summary>
public sealed class IntradayProfile
{
    private readonly double[] factors;

    internal IntradayProfile(DayGrid grid, double[] factors, double? overnight)
    {
        Grid = grid;
        this.factors = factors;
        Overnight = overnight;
    }

    internal DayGrid Grid { get; }

    /// <summary>The factor of each slot of the day. It is 0 for a slot in which the market is closed.</summary>
    internal IReadOnlyList<double> SlotFactors => factors;

    /// <summary>The factor of a return that spans a night or a weekend, or null if too few were seen.</summary>
    internal double? Overnight { get; }

    /// <summary>How many values were estimated. That is one fewer than the factors, whose mean square is 1.</summary>
    internal int Count => factors.Count(factor => factor > 0) + (Overnight is null ? 0 : 1) - 1;

    /// <summary>The factor of one return. Outside the usual hours it is that of the nearest open slot.</summary>
    /// <param name="previous">When the return before it ended, in UTC, or null if that is not known.</param>
    /// <param name="time">When the return ended, in UTC.</param>
    public double Factor(DateTime? previous, DateTime time)
    {
        var slot = Grid.SlotOf(time);
        var spansBreak = previous is null ? IsClosed(slot) : Grid.IsBreak(time - previous.Value);
        if (spansBreak && Overnight is { } overnight)
        {
            return overnight;
        }

        if (previous is { } start && Grid.Skips(time - start))
        {
            var variance = VarianceBetween(start, time);
            if (variance > factors[slot] * factors[slot])
            {
                return Math.Sqrt(variance);
            }
        }

        return factors[slot] > 0 ? factors[slot] : FactorsAround(slot).First(factor => factor > 0);
    }

    /// <summary>The factor of the next return, which is expected in the next open slot.</summary>
    /// <param name="time">When the latest return ended, in UTC.</param>
    public double NextFactor(DateTime time) => Factor(time, NextTime(time));

    /// <summary>The factors of so many returns that are expected after the one that ended at this time.</summary>
    internal double[] NextFactors(DateTime time, int count)
    {
        var nextFactors = new double[count];
        var previous = time;
        for (var i = 0; i < count; i++)
        {
            var next = NextTime(previous);
            nextFactors[i] = Factor(previous, next);
            previous = next;
        }

        return nextFactors;
    }

    private bool IsClosed(int slot) => factors[slot] == 0;

    /// <summary>A return that spans missing bars has the variance of them all, up to a whole day's.</summary>
    private double VarianceBetween(DateTime start, DateTime end)
    {
        var startSlot = Grid.SlotOf(start);
        var variance = 0.0;
        var time = end;
        for (var spanned = 0; spanned < factors.Length && time - start > Grid.Step / 2; spanned++)
        {
            var slot = Grid.SlotOf(time);
            var belongsToPreviousReturn = slot == startSlot && time - start <= Grid.Step;
            if (!belongsToPreviousReturn)
            {
                variance += factors[slot] * factors[slot];
            }

            time -= Grid.Step;
        }

        return variance;
    }

    /// <summary>The first time in an open slot that is a whole number of steps later.</summary>
    private DateTime NextTime(DateTime time)
    {
        var steps = 1;
        while (steps <= factors.Length && IsClosed(Grid.SlotOf(time + steps * Grid.Step)))
        {
            steps++;
        }

        return time + steps * Grid.Step;
    }

    /// <summary>The factors of the other slots, nearest first. Of two that are as near, the later is first.</summary>
    private IEnumerable<double> FactorsAround(int slot)
    {
        for (var distance = 1; distance <= factors.Length; distance++)
        {
            yield return factors[(slot + distance) % factors.Length];
            yield return factors[(slot - distance + factors.Length) % factors.Length];
        }
    }
}
