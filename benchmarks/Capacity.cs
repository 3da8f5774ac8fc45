using System.Diagnostics;

namespace RegimeMonitor.Benchmarks;

/// <summary>Memory and restore time with many symbols, beside those of the same processes with none.</summary>
internal static class Capacity
{
    private const int Symbols = 10_000;
    private const int Partitions = 128;
    private const int Rounds = 200;
    private const string Consumers = "ingest,filter,recalibrate,alerts";
    private const string EveryStage = $"{Consumers},web";

    public static void Run()
    {
        var (emptyStart, emptyMemory) = MeasureWithNoSymbols();
        using var deployment = new Deployment(Partitions);
        var symbols = Enumerable.Range(0, Symbols).Select(index => $"S{index:00000}").ToList();
        FullWindows.Store(deployment, symbols);

        ReportRestore(deployment, emptyStart);
        var monitor = deployment.Run(EveryStage).Ready();
        ReportMemoryUnderLoad(deployment, monitor, symbols, emptyMemory);
        ReportRanking(monitor);
        CheckThatTheWindowsWereRestored(deployment);
    }

    private static (TimeSpan Start, long Memory) MeasureWithNoSymbols()
    {
        using var deployment = new Deployment(Partitions);
        var start = TimeUntilFilterIsReady(deployment);
        var memory = deployment.Run(EveryStage).Ready().PeakMemory;
        return (start, memory);
    }

    private static TimeSpan TimeUntilFilterIsReady(Deployment deployment)
    {
        var clock = Stopwatch.StartNew();
        var filter = deployment.Run("filter").Ready();
        clock.Stop();
        filter.Terminate();
        filter.Succeeds();
        return clock.Elapsed;
    }

    private static void ReportRestore(Deployment deployment, TimeSpan emptyStart)
    {
        var restore = TimeUntilFilterIsReady(deployment);
        Console.WriteLine(
            $"Filter, from process start to ready: {restore.TotalSeconds:F1} s with {Symbols} symbols, "
                + $"{emptyStart.TotalSeconds:F1} s with none ({restore / emptyStart:F1}x)"
        );
    }

    /// <summary>Each round gives every symbol one more return.</summary>
    private static void ReportMemoryUnderLoad(Deployment deployment, Cli monitor, List<string> symbols, long empty)
    {
        var random = new Random(1);
        for (var round = 1; round <= Rounds; round++)
        {
            var day = FullWindows.Length + round;
            deployment.Send(symbols.Select(symbol => Market.Return(symbol, day, 0.02 * (random.NextDouble() - 0.5))));

            // The embedded broker keeps only the last records, so the feed must not run far ahead of the stages.
            if (round % 10 == 0)
            {
                deployment.Settle(Consumers);
            }

            if (round % 50 == 0)
            {
                var peak = monitor.PeakMemory;
                Console.WriteLine(
                    $"Every stage in one process, after {round * Symbols} ticks: "
                        + $"peak {Report.Mebibytes(peak)} MiB ({(double)peak / empty:F1}x that with no symbols)"
                );
            }
        }
    }

    private static void ReportRanking(Cli monitor)
    {
        var ranking = MedianResponseTime(monitor, "/api/symbols?limit=50");
        var probe = MedianResponseTime(monitor, "/healthz");
        Console.WriteLine(
            $"The 50 symbols most at risk: {ranking.TotalMilliseconds:F0} ms ({ranking / probe:F0}x /healthz)"
        );
    }

    private static TimeSpan MedianResponseTime(Cli monitor, string path)
    {
        const int Requests = 9;
        List<TimeSpan> times = [];
        while (times.Count < Requests)
        {
            var clock = Stopwatch.StartNew();
            Assert.Equal(200, monitor.Get(path).Status);
            times.Add(clock.Elapsed);
        }

        times.Sort();
        return times[Requests / 2];
    }

    private static void CheckThatTheWindowsWereRestored(Deployment deployment)
    {
        Assert.Equal((long)Rounds * Symbols, deployment.Ends(Topic.States).Sum());
        var states = deployment.Listen(Topic.States).WaitFor(1000).States;
        Assert.All(states, state => Assert.True(state.IsReady && state.Sequence > FullWindows.Length));
    }
}
