using System.Diagnostics;

namespace RegimeMonitor.Benchmarks.Speed;

internal static class Timing
{
    private const int LeastRuns = 5;
    private const double LeastSeconds = 1.5;

    /// <summary>The median time of repeated runs, after as many again in which the JIT compiler settles.</summary>
    public static double MedianSeconds(Action work)
    {
        _ = Repeat(work);
        var times = Repeat(work);
        times.Sort();
        return times[times.Count / 2];
    }

    private static List<double> Repeat(Action work)
    {
        List<double> times = [];
        while (times.Count < LeastRuns || times.Sum() < LeastSeconds)
        {
            var start = Stopwatch.GetTimestamp();
            work();
            times.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return times;
    }
}
