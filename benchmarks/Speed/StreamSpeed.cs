using System.Diagnostics;
using Confluent.Kafka;

namespace RegimeMonitor.Benchmarks.Speed;

/// <summary>Ticks to states through the broker, beside a loop that only consumes and produces.</summary>
internal static class StreamSpeed
{
    private const int Symbols = 1000;
    private const int Burst = 300_000;
    private const int TicksEachSecond = 10_000;

    public static void Throughput()
    {
        var (bare, ours, wide) = (Rate(Symbols, null), Rate(Symbols, "ingest,filter"), Rate(10 * Symbols, "ingest,filter"));
        Report.Row("Ticks to states, 1,000 symbols", $"{ours:N0} a second", $"{bare:N0} a second", $"{ours / bare:0%} of its rate (at least 60%)", ours / bare >= 0.6);
        Report.Row("Ten times the symbols", $"{wide:N0} a second", "", $"{ours / wide:F2} of the cost (at most 1.5)", ours / wide <= 1.5);
    }

    public static void Latency()
    {
        var (bare, ours) = (Delays(null), Delays("ingest,filter,recalibrate"));
        static string Text((double Median, double Tail) delays) => $"{delays.Tail:F1} ms (median {delays.Median:F1})";
        Report.Row("Tick to state, 99th percentile, while fits run", Text(ours), Text(bare), $"{ours.Tail / bare.Tail:F2} of its time (at most 2, or 20 ms)", ours.Tail <= Math.Max(20, 2 * bare.Tail));
    }

    /// <summary>The process is frozen while each burst is sent, so that the feed takes none of its time. The first bursts warm it up.</summary>
    private static double Rate(int symbols, string? stages)
    {
        using var load = new Load(symbols, partitions: 16, stages);
        double OneBurst()
        {
            var ticks = load.Prepare(Burst);
            load.Process.Freeze();
            Array.ForEach(ticks, load.Send);
            load.Flush();
            var clock = Stopwatch.StartNew();
            load.Process.Thaw();
            Eventually.True(() => load.Deployment.Ends(Topic.States).Sum() == load.Sent, () => load.Process.Errors);
            return Burst / clock.Elapsed.TotalSeconds;
        }

        return Enumerable.Range(0, 16).Select(_ => OneBurst()).ToList().Skip(9).Order().ElementAt(3);
    }

    /// <summary>In milliseconds from when each tick was due, so that a feed which is held up cannot hide the wait.</summary>
    private static (double Median, double Tail) Delays(string? stages)
    {
        const int WarmUp = 30 * TicksEachSecond, Measured = 30 * TicksEachSecond;
        using var load = new Load(Symbols, partitions: 8, stages, ("REGIME_MIN_RETURNS", "100"), ("REGIME_REFIT_EVERY", "50"));
        var (ticks, delays, cluster) = (load.Prepare(WarmUp + Measured), new double[WarmUp + Measured], load.Deployment.Cluster);
        using var states = cluster.Clients.Reader("latency");
        states.Assign(Enumerable.Range(0, cluster.Partitions).Select(partition => new TopicPartitionOffset(cluster.Topics[Topic.States], partition, 0)));
        GC.Collect();
        var clock = Stopwatch.StartNew();

        var feeding = Task.Factory.StartNew(() => Feed(load, ticks, clock), TaskCreationOptions.LongRunning);
        var (seen, fitsBefore) = (new int[Symbols], 0.0);
        for (var count = 0; count < delays.Length; count++)
        {
            var symbol = int.Parse((states.Consume(Eventually.Limit) ?? throw new TimeoutException(load.Process.Errors)).Message.Key.AsSpan(1), provider: null);
            var index = Symbols * seen[symbol]++ + symbol;
            delays[index] = clock.Elapsed.TotalMilliseconds - 1000.0 * index / TicksEachSecond;
            fitsBefore = count == WarmUp - 3 * TicksEachSecond ? FitsOf(load) : fitsBefore;
        }

        feeding.Wait();
        if (stages is not null)
        {
            Assert.True(((Cli)load.Process).Metric("regime_fits_pending") > 0, "The fits did not run throughout.");
            Console.WriteLine($"  {FitsOf(load) - fitsBefore} fits finished while the latency was measured");
        }

        double[] sorted = [.. delays.Skip(WarmUp).Order()];
        return (sorted[Measured / 2], sorted[Measured * 99 / 100]);
    }

    private static double FitsOf(Load load) => (load.Process as Cli)?.Metric("regime_fits_total") ?? 0;

    private static void Feed(Load load, Message<byte[]?, byte[]?>[] ticks, Stopwatch clock)
    {
        foreach (var tick in ticks)
        {
            while (clock.Elapsed.TotalSeconds * TicksEachSecond < load.Sent)
            {
                Thread.Sleep(1);
            }

            load.Send(tick);
        }
    }
}
