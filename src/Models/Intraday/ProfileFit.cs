using MathNet.Numerics.Statistics;

namespace RegimeMonitor.Models.Intraday;

/// <summary>Estimates a profile from mean absolute returns, each taken relative to its own day so that no crisis dominates.</summary>
internal static class ProfileFit
{
    public const int FewestDays = 5;

    // The coefficient of variation of the size of a return with moderately fat tails.
    private const double Spread = 0.85;
    private const int PooledReturns = 400;
    private const int FewestNights = 3;
    private const int Rounds = 5;
    private const double Floor = 0.05;

    private static readonly int[] Minutes =
    [
        1,
        2,
        3,
        4,
        5,
        6,
        10,
        12,
        15,
        20,
        30,
        45,
        60,
        90,
        120,
        180,
        240,
        360,
        480,
        720,
    ];

    /// <summary>The slot length that suits these times, or none if they are a day or more apart, or much less than a minute.</summary>
    public static TimeSpan? StepOf(ReadOnlySpan<Observation> returns)
    {
        var gaps = new double[Math.Max(0, returns.Length - 1)];
        for (var i = 0; i < gaps.Length; i++)
        {
            gaps[i] = (returns[i + 1].Time - returns[i].Time).TotalMinutes;
        }

        return ArrayStatistics.MedianInplace(gaps) is >= 0.75 and < 900 and var usual
            ? TimeSpan.FromMinutes(Minutes.MinBy(minutes => Math.Abs(Math.Log(minutes / usual))))
            : null;
    }

    /// <summary>None if there are too few days.</summary>
    public static IntradayProfile? Run(Observation[] returns, DayGrid grid)
    {
        // The night is one more slot, after the day's.
        var night = grid.Slots;
        var days = returns
            .Skip(1)
            .Select(
                (now, i) =>
                    (
                        Day: grid.Local(now.Time).Date,
                        Slot: grid.IsBreak(now.Time - returns[i].Time) ? night : grid.SlotOf(now.Time),
                        Size: Math.Abs(now.Return),
                        From: returns[i].Time,
                        To: now.Time
                    )
            )
            .GroupBy(one => one.Day)
            .Where(day => day.Any(one => one.Slot != night && one.Size > 0))
            .ToList();
        if (days.Count < FewestDays)
        {
            return null;
        }

        // A stray tick outside the hours does not open a slot.
        var counts = days.SelectMany(day => day).CountBy(one => one.Slot).ToDictionary();
        var usual = counts.Where(entry => entry.Key != night).Select(entry => (double)entry.Value).Quantile(0.75);
        var factors = Enumerable
            .Range(0, night + 1)
            .Select(slot => counts.GetValueOrDefault(slot) >= (slot == night ? FewestNights : usual / 5) ? 1.0 : 0)
            .ToArray();

        // A day's level is judged against the profile, which matters on a half day, so the two are found in turn.
        for (var round = 0; round < Rounds; round++)
        {
            var current = factors;
            var profile = new IntradayProfile(grid, current[..night], current[night] > 0 ? current[night] : null);

            // Against the factor that the return itself would get, which is larger where it spans missing bars.
            var sizes = days.Select(day =>
                    day.Where(one => current[one.Slot] > 0)
                        .Select(one => (one.Slot, Ratio: one.Size / profile.Factor(one.From, one.To)))
                        .ToList()
                )
                .Where(day => day.Exists(one => one.Ratio > 0))
                .SelectMany(day =>
                    day.Average(one => one.Ratio) is var level
                        ? day.Select(one => (one.Slot, Size: current[one.Slot] * one.Ratio / level))
                        : []
                )
                .ToLookup(one => one.Slot, one => one.Size);
            factors =
            [
                .. current.Select(
                    (factor, slot) => factor == 0 ? 0 : Math.Max(Floor, sizes[slot].DefaultIfEmpty(1).Average())
                ),
            ];
        }

        var smooth = Smooth(factors[..night], counts);
        var unit = smooth.Where(factor => factor > 0).RootMeanSquare();
        double Rounded(double factor) => factor == 0 ? 0 : Math.Round(Math.Clamp(factor / unit, Floor, 1000), 4);
        return new IntradayProfile(
            grid,
            Array.ConvertAll(smooth, Rounded),
            factors[night] == 0 ? null : Rounded(factors[night])
        );
    }

    /// <summary>
    /// A slot takes the median of its neighbours, which follows the steep ends of a session, unless its own mean is more
    /// than two standard errors from that, as at a regular announcement.
    /// </summary>
    private static double[] Smooth(double[] raw, Dictionary<int, int> counts) =>
        [
            .. raw.Select(
                (own, slot) =>
                {
                    if (own == 0)
                    {
                        return 0;
                    }

                    double At(int offset) => raw[(slot + offset + raw.Length) % raw.Length];
                    var widest = Math.Min(PooledReturns / counts[slot] / 2 + 1, raw.Length / 24);
                    var reach = Enumerable
                        .Range(1, widest)
                        .TakeWhile(offset => At(offset) > 0 && At(-offset) > 0)
                        .Count();
                    var median = Enumerable.Range(-reach, 2 * reach + 1).Select(At).Median();
                    return Math.Abs(Math.Log(own / median)) > 2 * Spread / Math.Sqrt(counts[slot]) ? own : median;
                }
            ),
        ];
}
