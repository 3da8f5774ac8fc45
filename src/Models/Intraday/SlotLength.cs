using MathNet.Numerics.Statistics;

namespace RegimeMonitor.Models.Intraday;

/// <summary>Tells from the times of the returns whether they are intraday, and how long a slot should be.</summary>
internal static class SlotLength
{
    // Returns count as intraday if the median gap between them, in minutes, lies in this range.
    private const double ShortestGap = 0.75;
    private const double LongestGap = 900;

    // The lengths to choose from, in minutes. Each divides a day.
    // csharpier-ignore
    private static readonly int[] Choices =
        [1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 45, 60, 90, 120, 180, 240, 360, 480, 720];

    /// <summary>
    /// The length that is nearest to the usual gap between the returns. It is null if they are about a day or more
    /// apart, or much less than a minute.
    /// </summary>
    public static TimeSpan? For(ReadOnlySpan<Observation> returns)
    {
        var gaps = new double[Math.Max(0, returns.Length - 1)];
        for (var i = 0; i < gaps.Length; i++)
        {
            gaps[i] = (returns[i + 1].Time - returns[i].Time).TotalMinutes;
        }

        var usualGap = ArrayStatistics.MedianInplace(gaps);
        var isIntraday = usualGap is >= ShortestGap and < LongestGap;
        if (!isIntraday)
        {
            return null;
        }

        var nearestByRatio = Choices.MinBy(minutes => Math.Abs(Math.Log(minutes / usualGap)));
        return TimeSpan.FromMinutes(nearestByRatio);
    }
}
