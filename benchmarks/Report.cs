using System.Diagnostics;

namespace RegimeMonitor.Benchmarks.Speed;

internal static class Report
{
    public static void Row(string work, string ours, string peer, string ratio, bool isMet) =>
        Console.WriteLine($"{work, -47} {ours, -23} {peer, -23} {ratio, -41} {(isMet ? "met" : "MISSED")}");

    /// <summary>Of a second or more of runs, after as long again in which the JIT compiler settles.</summary>
    public static double MedianSeconds(Action work)
    {
        List<double> times = [];
        for (var phase = 0; phase < 2; phase++)
        {
            for (times = []; times.Count < 5 || times.Sum() < 1.5; )
            {
                var start = Stopwatch.GetTimestamp();
                work();
                times.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
            }
        }

        return times.Order().ElementAt(times.Count / 2);
    }
}
