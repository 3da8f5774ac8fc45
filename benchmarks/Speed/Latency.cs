using System.Diagnostics;
using Confluent.Kafka;
using MathNet.Numerics.Statistics;

namespace RegimeMonitor.Benchmarks.Speed;

/// <summary>Ticks to states through the broker, beside a loop that only consumes and produces.</summary>
internal static class StreamSpeed
{
    private const int Symbols = 1000;
    private const int Partitions = 8;
    private const int Burst = 150_000;
    private const int TicksEachSecond = 10_000;

    /// <summary>The three take turns, since a shared machine's speed drifts. The first bursts warm each up.</summary>
    public static void Throughput()
    {
        using Load bare = new(Symbols, Partitions, null),
            ours = new(Symbols, Partitions, "ingest,filter"),
            wide = new(10 * Symbols, Partitions, "ingest,filter");
        Array.ForEach([bare, ours, wide], load => load.Process.Freeze());
        var turns = Enumerable
            .Range(0, 9)
            .Select(turn =>
                (Bare: Rate(bare), Ours: Rate(ours), Wide: turn < 4 ? Math.Min(Rate(wide), Rate(wide)) : Rate(wide))
            )
            .ToList()[4..];
        var (share, growth) = (
            turns.Select(turn => turn.Ours / turn.Bare).Median(),
            turns.Select(turn => turn.Ours / turn.Wide).Median()
        );
        static string Text(IEnumerable<double> rates) => $"{rates.Median():N0} a second";
        Report.Row(
            "Ticks to states, 1,000 symbols",
            Text(turns.Select(turn => turn.Ours)),
            Text(turns.Select(turn => turn.Bare)),
            $"{share:0%} of its rate (at least 60%)",
            share >= 0.6
        );
        Report.Row(
            "Ten times the symbols",
            Text(turns.Select(turn => turn.Wide)),
            "",
            $"{growth:F2} of the cost (at most 1.5)",
            growth <= 1.5
        );
    }

    public static void Latency()
    {
        var (bare, ours) = (Delays(null), Delays("ingest,filter,recalibrate"));
        static string Text((double Median, double Tail) delays) => $"{delays.Tail:F1} ms (median {delays.Median:F1})";
        Report.Row(
            "Tick to state, 99th percentile, while fits run",
            Text(ours),
            Text(bare),
            $"{ours.Tail / bare.Tail:F2} of its time (at most 2, or 20 ms)",
            ours.Tail <= Math.Max(20, 2 * bare.Tail)
        );
    }

    /// <summary>Of one burst. The process is frozen while that is sent, so that the feed takes none of its time.</summary>
    private static double Rate(Load load)
    {
        Array.ForEach(load.Prepare(Burst), load.Send);
        load.Flush();
        var clock = Stopwatch.StartNew();
        load.Process.Thaw();
        Eventually.True(() => load.Deployment.Ends(Topic.States).Sum() == load.Sent, () => load.Process.Errors);
        load.Process.Freeze();
        return Burst / clock.Elapsed.TotalSeconds;
    }

    /// <summary>In milliseconds from when each tick was due, so that a feed which is held up cannot hide the wait.</summary>
    private static (double Median, double Tail) Delays(string? stages)
    {
        const int WarmUp = 5 * TicksEachSecond,
            Measured = 20 * TicksEachSecond;
        using var load = new Load(Symbols, Partitions, stages, ("REGIME_REFIT_EVERY", "50"));
        for (var round = 0; round < 60; round++)
        {
            Array.ForEach(load.Prepare(5 * Symbols), load.Send);
            Eventually.True(() => load.Deployment.Ends(Topic.States).Sum() == load.Sent, () => load.Process.Errors);
        }

        var (ticks, delays, cluster) = (
            load.Prepare(WarmUp + Measured),
            new double[WarmUp + Measured],
            load.Deployment.Cluster
        );
        using var states = cluster.Clients.Reader("latency");
        states.Assign(
            load.Deployment.Ends(Topic.States)
                .Select((end, partition) => new TopicPartitionOffset(cluster.Topics[Topic.States], partition, end))
        );
        var fitsBefore = FitsOf(load);
        GC.Collect();
        var clock = Stopwatch.StartNew();

        var feeding = Task.Factory.StartNew(() => Feed(load, ticks, clock), TaskCreationOptions.LongRunning);
        var seen = new int[Symbols];
        for (var count = 0; count < delays.Length; count++)
        {
            var symbol = int.Parse(
                (
                    states.Consume(Eventually.Limit) ?? throw new TimeoutException(load.Process.Errors)
                ).Message.Key.AsSpan(1),
                provider: null
            );
            var index = Symbols * seen[symbol]++ + symbol;
            delays[index] = clock.Elapsed.TotalMilliseconds - 1000.0 * index / TicksEachSecond;
        }

        feeding.Wait();
        if (stages is not null)
        {
            Assert.True(((Cli)load.Process).Metric("regime_fits_pending") > 0, "The fits did not run throughout.");
            Console.WriteLine($"  {FitsOf(load) - fitsBefore} fits finished while the ticks flowed");
        }

        double[] sorted = [.. delays.Skip(WarmUp).Order()];
        return (sorted[Measured / 2], sorted[Measured * 99 / 100]);
    }

    private static double FitsOf(Load load) => (load.Process as Cli)?.Metric("regime_fits_total") ?? 0;

    private static void Feed(Load load, Message<byte[]?, byte[]?>[] ticks, Stopwatch clock)
    {
        foreach (var (index, tick) in ticks.Index())
        {
            while (clock.Elapsed.TotalSeconds * TicksEachSecond < index)
            {
                Thread.Sleep(1);
            }

            load.Send(tick);
        }
    }
}
