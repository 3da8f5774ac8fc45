using MathNet.Numerics.Statistics;

namespace RegimeMonitor.Models.Intraday;

/// <summary>Estimates a profile from mean absolute returns, each taken relative to its own day so that no crisis dominates.</summary>
internal static class ProfileFit
{
    public const int FewestDays = 5;

    // The coefficient of variation of the size of a return with moderately fat tails.
    private const double Spread = 0.85;
    private const int PooledReturns = 400;
    private const double Floor = 0.05;

    private static readonly int[] Minutes = [1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 45, 60, 90, 120, 180, 240, 360, 480, 720];

    /// <summary>The slot length that suits these times, or none if they are a day or more apart, or much less than a minute.</summary>
    public static TimeSpan? StepOf(ReadOnlySpan<TimedReturn> returns)
    {
        var gaps = new double[Math.Max(0, returns.Length - 1)];
        for (var i = 0; i < gaps.Length; i++)
        {
            gaps[i] = (returns[i + 1].Time - returns[i].Time).TotalMinutes;
        }

        return ArrayStatistics.MedianInplace(gaps) is >= 0.75 and < 900 and var usual ? TimeSpan.FromMinutes(Minutes.MinBy(minutes => Math.Abs(Math.Log(minutes / usual)))) : null;
    }

    /// <summary>None if there are too few days.</summary>
    public static IntradayProfile? Run(TimedReturn[] returns, DayGrid grid)
    {
        var all = returns.Skip(1).Select((now, i) => (Day: grid.Local(now.Time).Date, Slot: grid.SlotOf(now.Time), Gap: now.Time - returns[i].Time, Size: Math.Abs(now.Value))).ToList();
        var days = all.Where(one => !grid.IsBreak(one.Gap)).GroupBy(one => one.Day).Where(day => day.Any(one => one.Size > 0)).ToList();
        if (days.Count < FewestDays)
        {
            return null;
        }

        // A stray tick outside the hours does not open a slot.
        var counts = days.SelectMany(day => day).CountBy(one => one.Slot).ToDictionary();
        var usual = counts.Values.Select(count => (double)count).Quantile(0.75);
        var factors = Enumerable.Range(0, grid.Slots).Select(slot => counts.GetValueOrDefault(slot) >= usual / 5 ? 1.0 : 0).ToArray();

        // A day's level is judged against the profile, which matters on a half day, so the two are found in turn.
        Dictionary<DateTime, double> levels = [];
        for (var round = 0; round < 3; round++)
        {
            var current = factors;
            levels = days.Select(day => (day.Key, Level: day.Where(one => current[one.Slot] > 0).Select(one => one.Size / current[one.Slot]).DefaultIfEmpty().Average()))
                .Where(day => day.Level > 0).ToDictionary();
            var sizes = days.Where(day => levels.ContainsKey(day.Key)).SelectMany(day => day).Where(one => current[one.Slot] > 0).ToLookup(one => one.Slot, one => one.Size / levels[one.Day]);
            if (sizes.Count == 0)
            {
                return null;
            }

            factors = Smooth([.. current.Select((factor, slot) => factor == 0 ? 0 : Math.Max(Floor, sizes[slot].DefaultIfEmpty(1).Average()))], counts);
        }

        var nights = all.Where(one => grid.IsBreak(one.Gap) && levels.ContainsKey(one.Day)).Select(one => one.Size / levels[one.Day]).ToList();
        var unit = factors.Where(factor => factor > 0).RootMeanSquare();
        double Rounded(double factor) => Math.Round(Math.Clamp(factor / unit, Floor, 1000), 4);
        return new IntradayProfile(grid, Array.ConvertAll(factors, factor => factor == 0 ? 0 : Rounded(factor)), nights.Count < 3 ? null : Rounded(nights.Average()));
    }

    /// <summary>
    /// A slot takes the median of its neighbours, which follows the steep ends of a session, unless its own mean is more
    /// than two standard errors from that, as at a regular announcement.
    /// </summary>
    private static double[] Smooth(double[] raw, Dictionary<int, int> counts) => [.. raw.Select((own, slot) =>
    {
        if (own == 0)
        {
            return 0;
        }

        double At(int offset) => raw[(slot + offset + raw.Length) % raw.Length];
        var widest = Math.Min(PooledReturns / counts[slot] / 2 + 1, raw.Length / 24);
        var reach = Enumerable.Range(1, widest).TakeWhile(offset => At(offset) > 0 && At(-offset) > 0).Count();
        var median = Enumerable.Range(-reach, 2 * reach + 1).Select(At).Median();
        return Math.Abs(Math.Log(own / median)) > 2 * Spread / Math.Sqrt(counts[slot]) ? own : median;
    })];
}
