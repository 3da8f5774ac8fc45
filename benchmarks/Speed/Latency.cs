using System.Diagnostics;
using System.Globalization;
using Confluent.Kafka;

namespace RegimeMonitor.Benchmarks.Speed;

/// <summary>The time from a tick to its state while fits run, beside a loop that only consumes and produces.</summary>
internal static class Latency
{
    private const int Symbols = 1000;
    private const int TicksEachSecond = 10_000;
    private const int WarmUpTicks = 5 * TicksEachSecond;
    private const int MeasuredTicks = 20 * TicksEachSecond;

    public static void Run()
    {
        var bare = MeasureBareLoop();
        var ours = MeasureMonitor();
        Report.Row(
            "Tick to state, 99th percentile, while fits run",
            ours: $"{ours}",
            peer: $"{bare}",
            ratio: $"{ours.Tail / bare.Tail:F2} of its time (at most 2, or 20 ms)",
            isMet: ours.Tail <= Math.Max(20, 2 * bare.Tail)
        );
    }

    private static Delays MeasureBareLoop()
    {
        using var load = Load.OnBareLoop(Symbols);
        FillWindows(load);
        return Measure(load);
    }

    private static Delays MeasureMonitor()
    {
        using var load = Load.OnMonitor(Symbols, "ingest,filter,recalibrate", ("REGIME_REFIT_EVERY", "50"));
        var monitor = (Cli)load.Process;
        double Fits() => monitor.Metric("regime_fits_total") ?? 0;

        FillWindows(load);
        var fitsBefore = Fits();
        var delays = Measure(load);

        Assert.True(monitor.Metric("regime_fits_pending") > 0, "The fits did not run throughout.");
        Console.WriteLine($"  {Fits() - fitsBefore} fits finished while the ticks flowed");
        return delays;
    }

    /// <summary>Gives each symbol 300 returns, which is more than its first fit needs.</summary>
    private static void FillWindows(Load load)
    {
        for (var round = 0; round < 60; round++)
        {
            Array.ForEach(load.Prepare(5 * Symbols), load.Send);
            load.WaitForEveryState();
        }
    }

    private static Delays Measure(Load load)
    {
        var ticks = load.Prepare(WarmUpTicks + MeasuredTicks);
        var delays = new double[ticks.Length];
        using var states = ReadNewStates(load.Deployment);
        GC.Collect();

        var clock = Stopwatch.StartNew();
        var feeding = Task.Factory.StartNew(() => Feed(load, ticks, clock), TaskCreationOptions.LongRunning);
        var statesSeen = new int[Symbols];
        for (var count = 0; count < ticks.Length; count++)
        {
            var state = states.Consume(Eventually.Limit) ?? throw new TimeoutException(load.Process.Errors);

            // The symbols take turns, so a symbol's count of states tells which tick this one answers.
            var symbol = NumberOf(state.Message.Key);
            var tick = Symbols * statesSeen[symbol] + symbol;
            statesSeen[symbol]++;

            // A delay counts from when the tick was due, so that a feed which is held up cannot hide the wait.
            var dueAt = 1000.0 * tick / TicksEachSecond;
            delays[tick] = clock.Elapsed.TotalMilliseconds - dueAt;
        }

        feeding.Wait();
        double[] sorted = [.. delays.Skip(WarmUpTicks).Order()];
        return new Delays(Median: sorted[MeasuredTicks / 2], Tail: sorted[MeasuredTicks * 99 / 100]);
    }

    /// <summary>The number in a key such as <c>S00042</c>.</summary>
    private static int NumberOf(ReadOnlySpan<byte> key) => int.Parse(key[1..], CultureInfo.InvariantCulture);

    private static IConsumer<byte[]?, byte[]?> ReadNewStates(Deployment deployment)
    {
        var topic = deployment.Cluster.Topics[Topic.States];
        var ends = deployment.Ends(Topic.States);
        var reader = deployment.Cluster.Clients.Reader("latency");
        reader.Assign(ends.Select((end, partition) => new TopicPartitionOffset(topic, partition, end)));
        return reader;
    }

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

    /// <summary>The median and the 99th percentile, in milliseconds.</summary>
    private sealed record Delays(double Median, double Tail)
    {
        public override string ToString() => $"{Tail:F1} ms (median {Median:F1})";
    }
}
