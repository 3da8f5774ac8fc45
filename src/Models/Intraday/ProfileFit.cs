using MathNet.Numerics.Statistics;

namespace RegimeMonitor.Models.Intraday;

/// <summary>
/// Estimates a profile. A slot's factor is the mean size of its returns, each taken relative to its own day's level so
/// that no crisis dominates.
/// </summary>
/// <remarks>
/// In the arrays here the night is one more slot, after those of the day. A closed slot's factor is 0.
/// </remarks>
internal static class ProfileFit
{
    public const int FewestDays = 5;
    private const int FewestNights = 3;

    // A slot is open if it has a fifth as many returns as a busy slot, which is one at the upper quartile.
    // So a stray tick outside the hours does not open a slot.
    private const double BusySlotQuantile = 0.75;
    private const double BusyToQuietestSlot = 5;

    // How many times the days' levels and the factors are each found from the other.
    private const int Rounds = 5;

    // The bounds and the precision of a fitted factor.
    private const double SmallestFactor = 0.05;
    private const double LargestFactor = 1000;
    private const int Decimals = 4;

    /// <summary>Gives null if the returns cover too few days.</summary>
    public static IntradayProfile? Run(Observation[] returns, DayGrid grid)
    {
        var days = TradingDays(returns, grid);
        if (days.Count < FewestDays)
        {
            return null;
        }

        var counts = days.SelectMany(day => day).CountBy(move => move.Slot).ToDictionary();
        var factors = FlatFactors(counts, grid);

        // A day's level is judged against the profile, which matters on a half day, so the two are found in turn.
        for (var round = 0; round < Rounds; round++)
        {
            factors = Refine(factors, days, grid);
        }

        var night = NightSlot(grid);
        var daytime = ProfileSmoothing.Smooth(factors[..night], counts);

        // The day's factors are scaled to a mean square of 1.
        var unit = daytime.Where(factor => factor > 0).RootMeanSquare();
        double[] smoothed = [.. daytime, factors[night]];
        return ToProfile(smoothed.Map(factor => ScaleAndRound(factor, unit)), grid);
    }

    private static int NightSlot(DayGrid grid) => grid.Slots;

    /// <summary>The returns of each day on which the price moved while the market was open.</summary>
    private static List<Move[]> TradingDays(Observation[] returns, DayGrid grid)
    {
        var night = NightSlot(grid);
        var moves = new List<Move>();
        for (var t = 1; t < returns.Length; t++)
        {
            var from = returns[t - 1].Time;
            var to = returns[t].Time;
            var slot = grid.IsBreak(to - from) ? night : grid.SlotOf(to);
            moves.Add(new Move(from, to, slot, Size: Math.Abs(returns[t].Return)));
        }

        var days = moves.GroupBy(move => grid.Local(move.To).Date).Select(day => day.ToArray());
        return [.. days.Where(day => day.Any(move => move.Slot != night && move.Size > 0))];
    }

    /// <summary>A factor of 1 for each slot that has enough returns to count as open.</summary>
    private static double[] FlatFactors(Dictionary<int, int> counts, DayGrid grid)
    {
        var night = NightSlot(grid);
        var daytimeCounts = counts.Where(count => count.Key != night).Select(count => (double)count.Value);
        var fewestByDay = daytimeCounts.Quantile(BusySlotQuantile) / BusyToQuietestSlot;

        var factors = new double[night + 1];
        foreach (var (slot, count) in counts)
        {
            var fewest = slot == night ? FewestNights : fewestByDay;
            factors[slot] = count >= fewest ? 1 : 0;
        }

        return factors;
    }

    /// <summary>Finds each day's level under the given factors, and then better factors under those levels.</summary>
    private static double[] Refine(double[] factors, List<Move[]> days, DayGrid grid)
    {
        var profile = ToProfile(factors, grid);
        var sizesBySlot = Arrays.Of(factors.Length, _ => new List<double>());
        foreach (var day in days)
        {
            // A return is measured against the factor that it would get, which is larger if it spans missing bars.
            var moves = Array.FindAll(day, move => factors[move.Slot] > 0);
            var ratios = moves.Map(move => move.Size / profile.Factor(move.From, move.To));
            if (!ratios.Any(ratio => ratio > 0))
            {
                continue;
            }

            var level = ratios.Average();
            foreach (var (move, ratio) in moves.Zip(ratios))
            {
                sizesBySlot[move.Slot].Add(factors[move.Slot] * ratio / level);
            }
        }

        return Arrays.Of(factors.Length, slot => factors[slot] == 0 ? 0 : MeanSize(sizesBySlot[slot]));
    }

    private static double MeanSize(List<double> sizes) => sizes is [] ? 1 : Math.Max(SmallestFactor, sizes.Average());

    private static double ScaleAndRound(double factor, double unit)
    {
        if (factor == 0)
        {
            return 0;
        }

        return Math.Round(Math.Clamp(factor / unit, SmallestFactor, LargestFactor), Decimals);
    }

    private static IntradayProfile ToProfile(double[] factors, DayGrid grid)
    {
        var night = NightSlot(grid);
        double? overnight = factors[night] > 0 ? factors[night] : null;
        return new IntradayProfile(grid, factors[..night], overnight);
    }

    /// <summary>One return: when it began and ended, the slot that it counts for, and its absolute value.</summary>
    private readonly record struct Move(DateTime From, DateTime To, int Slot, double Size);
}
