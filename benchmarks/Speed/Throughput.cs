using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace RegimeMonitor.Benchmarks.Speed;

/// <summary>Ticks to states a second through the broker, beside a loop that only consumes and produces.</summary>
internal static class Throughput
{
    private const int Symbols = 1000;
    private const int Burst = 150_000;
    private const int WarmUpTurns = 4;
    private const int MeasuredTurns = 5;

    /// <summary>Three processes take turns, since a shared machine's speed drifts. The others are frozen.</summary>
    public static void Run()
    {
        using var bare = Load.OnBareLoop(Symbols);
        using var ours = Load.OnMonitor(Symbols, "ingest,filter");
        using var wide = Load.OnMonitor(10 * Symbols, "ingest,filter");
        bare.Process.Freeze();
        ours.Process.Freeze();
        wide.Process.Freeze();

        Turn TakeTurn() => new(Bare: RateOfABurst(bare), Ours: RateOfABurst(ours), Wide: RateOfABurst(wide));

        for (var turn = 0; turn < WarmUpTurns; turn++)
        {
            // A burst gives each of the many symbols few ticks, so that process gets a second one to warm up with.
            TakeTurn();
            RateOfABurst(wide);
        }

        Print([.. Enumerable.Range(0, MeasuredTurns).Select(_ => TakeTurn())]);
    }

    /// <summary>The process is frozen while the burst is sent, so that the feed takes none of its time.</summary>
    private static double RateOfABurst(Load load)
    {
        Array.ForEach(load.Prepare(Burst), load.Send);
        load.Flush();
        var clock = Stopwatch.StartNew();
        load.Process.Thaw();
        load.WaitForEveryState();
        load.Process.Freeze();
        return Burst / clock.Elapsed.TotalSeconds;
    }

    private static void Print(List<Turn> turns)
    {
        string MedianRate(Func<Turn, double> rateOf) => $"{turns.Select(rateOf).Median():N0} a second";

        var share = turns.Select(turn => turn.Ours / turn.Bare).Median();
        Report.Row(
            "Ticks to states, 1,000 symbols",
            ours: MedianRate(turn => turn.Ours),
            peer: MedianRate(turn => turn.Bare),
            ratio: $"{share:0%} of its rate (at least 60%)",
            isMet: share >= 0.6
        );

        var growth = turns.Select(turn => turn.Ours / turn.Wide).Median();
        Report.Row(
            "Ten times the symbols",
            ours: MedianRate(turn => turn.Wide),
            peer: "",
            ratio: $"{growth:F2} of the cost (at most 1.5)",
            isMet: growth <= 1.5
        );
    }

    /// <summary>The ticks a second of the bare loop, the monitor, and the monitor with ten times the symbols.</summary>
    private sealed record Turn(double Bare, double Ours, double Wide);
}
