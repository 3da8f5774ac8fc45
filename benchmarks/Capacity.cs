using System.Diagnostics;

namespace RegimeMonitor.Benchmarks;

/// <summary>Memory and restore time with many symbols, beside those of the same processes with none.</summary>
internal static class Capacity
{
    private const int Symbols = 10_000;
    private const int Partitions = 128;
    private const string Stages = "ingest,filter,recalibrate,alerts";

    public static void Run()
    {
        var (emptyStart, emptyMemory) = Empty();
        using var deployment = new Deployment(Partitions);
        var symbols = Enumerable.Range(0, Symbols).Select(i => $"S{i:00000}").ToList();
        FullWindows.Store(deployment, symbols);

        var restore = TimeToReady(deployment);
        Console.WriteLine(
            $"Filter, from process start to ready: {restore.TotalSeconds:F1} s with {Symbols} symbols, {emptyStart.TotalSeconds:F1} s with none ({restore / emptyStart:F1}x)"
        );

        var monitor = deployment.Run(Stages + ",web").Ready();
        var random = new Random(1);
        for (var round = 1; round <= 200; round++)
        {
            deployment.Send(
                symbols.Select(symbol => new Tick(symbol, Market.Day(FullWindows.Length + round))
                {
                    Return = 0.02 * (random.NextDouble() - 0.5),
                })
            );
            if (round % 10 == 0)
            {
                deployment.Settle(Stages);
            }

            if (round % 50 == 0)
            {
                Console.WriteLine(
                    $"Every stage in one process, after {round * Symbols} ticks: peak {monitor.PeakMemory >> 20} MiB ({(double)monitor.PeakMemory / emptyMemory:F1}x that with no symbols)"
                );
            }
        }

        TimeSpan Ask(string path) =>
            Enumerable
                .Range(0, 9)
                .Select(_ =>
                {
                    var clock = Stopwatch.StartNew();
                    Assert.Equal(200, monitor.Get(path).Status);
                    return clock.Elapsed;
                })
                .Order()
                .ElementAt(4);
        var (ranking, probe) = (Ask("/api/symbols?limit=50"), Ask("/healthz"));
        Console.WriteLine(
            $"The 50 symbols most at risk: {ranking.TotalMilliseconds:F0} ms ({ranking / probe:F0}x /healthz)"
        );

        Assert.Equal(200L * Symbols, deployment.Ends(Topic.States).Sum());
        var states = deployment.Listen(Topic.States).WaitFor(1000).States;
        Assert.All(states, state => Assert.True(state.IsReady && state.Sequence > FullWindows.Length));
    }

    private static (TimeSpan Start, long Memory) Empty()
    {
        using var deployment = new Deployment(Partitions);
        return (TimeToReady(deployment), deployment.Run(Stages + ",web").Ready().PeakMemory);
    }

    private static TimeSpan TimeToReady(Deployment deployment)
    {
        var clock = Stopwatch.StartNew();
        var filter = deployment.Run("filter").Ready();
        clock.Stop();
        filter.Terminate();
        filter.Succeeds();
        return clock.Elapsed;
    }
}
