using System.Text.Json;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Filter.State;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Checkpoints;

namespace RegimeMonitor.Benchmarks.Speed;

/// <summary>Steps and fits, beside those of statsmodels on the same returns.</summary>
internal static class ModelSpeed
{
    // A refit is of the last Window returns, and starts from the fit of the window that ended Shift returns earlier.
    private const int Window = 2500;
    private const int Shift = 250;

    public static void Run()
    {
        var returns = ReadReturns();
        var peer = TimePeer(returns);

        ReportStep("latent", returns, peer.Step, limit: 0.5);
        ReportStep("graded", returns, peer.Step, limit: 10);

        var wholeFit = Timing.MedianSeconds(() => ModelFamilies.Fit(returns));
        ReportSpeedUp("A fit from scratch, with standard errors", wholeFit, peer.Fit);
        ReportRefit(returns, peer.Refit);

        var fitOfATenth = Timing.MedianSeconds(() => ModelFamilies.Fit(returns[^(returns.Length / 10)..]));
        ReportGrowth("Ten times the history: a fit, for each return", wholeFit / 10, fitOfATenth);
        ReportGrowth(
            "Ten times the history: a state and checkpoint",
            large: SecondsPerState(returns, history: 19_000),
            small: SecondsPerState(returns, history: 1900)
        );
    }

    /// <summary>The S&amp;P 500's daily returns until 2006, or as many simulated ones if its file is missing.</summary>
    private static Observation[] ReadReturns()
    {
        const string Name = "sp500-daily.csv";
        var file = Path.Combine(Repository.MarketFolder, Name);
        var isReal = File.Exists(file);
        string[] command = isReal ? ["returns", file, "--to", "2006-12-29"] : ["simulate", "--count", "19836"];
        var ticks = Cli.JsonLines(command);

        var origin = isReal ? $"of {Name}" : "simulated";
        Console.WriteLine($"{ticks.Count:N0} returns, {origin}");
        return [.. ticks.Select((tick, day) => new Observation(Market.Day(day), (double)tick["return"]!))];
    }

    private static PeerSeconds TimePeer(Observation[] returns)
    {
        var python = Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3";
        var script = Path.Combine(Repository.Root, "benchmarks", "Speed", "peer.py");
        var input = string.Join('\n', returns.Select(observation => observation.Return));
        using var peer = new Child(python, [script, $"{Window}", $"{Shift}"], input);
        return JsonSerializer.Deserialize<PeerSeconds>(peer.Succeeds().Output, JsonSerializerOptions.Web)!;
    }

    /// <summary>A step may take at most <paramref name="limit"/> times the peer's, and may not allocate.</summary>
    private static void ReportStep(string family, Observation[] returns, double peer, double limit)
    {
        var fit = ModelFamilies.Fit(returns, new FitOptions { Family = family, Diagnose = false });
        var filter = fit.Model.CreateFilter();
        var sum = 0.0;
        var bytes = 0L;
        var pass = Timing.MedianSeconds(() =>
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            sum += SumOfEveryFigure(filter, returns);
            bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        });
        Assert.True(double.IsFinite(sum));

        var step = pass / returns.Length;
        Report.Row(
            $"A full {family} step",
            ours: $"{step * 1e9:F0} ns, {bytes} bytes",
            peer: $"{peer * 1e9:F0} ns",
            ratio: $"{step / peer:F2} of its time (at most {limit})",
            isMet: step / peer <= limit && bytes == 0
        );
    }

    /// <summary>Computes all that a state holds after each return. The sum keeps the work from being elided.</summary>
    public static double SumOfEveryFigure(RegimeFilter filter, Observation[] returns)
    {
        var sum = 0.0;
        foreach (ref readonly var observation in returns.AsSpan())
        {
            sum += filter.Update(observation);
            var (valueAtRisk, cte) = filter.ForecastTailRisk();
            sum +=
                filter.HighProbability
                + filter.Latent!.Value
                + filter.Transition[1]
                + filter.NextHighProbability
                + filter.NextVolatility
                + valueAtRisk
                + cte;
        }

        return sum;
    }

    private static void ReportRefit(Observation[] returns, double peer)
    {
        var options = new FitOptions { FromPreviousOnly = true };
        var previous = ParameterSet.Fit(returns[^(Window + Shift)..^Shift], options).Parameters;
        var request = new FitRequest(returns[^Window..], Bar: null, Last: default, options, InForce: previous);

        var fromPrevious = Timing.MedianSeconds(() => Assert.NotNull(Refit.Run(request).Fit));
        ReportSpeedUp("A refit of 2,500 from the previous fit", fromPrevious, peer);

        var fromEveryStart = Timing.MedianSeconds(() => Refit.Run(request with { Options = new() }));
        Console.WriteLine($"  and from every start as well: {fromEveryStart * 1e3:F0} ms");
    }

    /// <summary>Times a symbol with so long a history: its restore, some more states, and its checkpoint.</summary>
    private static double SecondsPerState(Observation[] returns, int history)
    {
        const int States = 800;
        var rules = new FilterRules();
        var filter = SymbolFilter.Begin("SPX", epoch: 1, rules);
        filter.States.Adopt(FitDocument.Of(ModelFamilies.Fit(returns).Parameters), asOf: 0, pin: false);
        EncodeStates(filter, returns[..history]);
        var checkpoint = Binary.Encode(filter.Write);

        var seconds = Timing.MedianSeconds(() =>
        {
            var restored = Binary.Decode(checkpoint, reader =>
                SymbolFilter.Read(reader, "SPX", rules, CheckpointFormat.Version)
            );
            EncodeStates(restored, returns[^States..]);
            Binary.Encode(restored.Write);
        });
        return seconds / States;
    }

    private static void EncodeStates(SymbolFilter filter, Observation[] returns)
    {
        foreach (var observation in returns)
        {
            var tick = new Tick("SPX", observation.Time) { Return = observation.Return };
            filter.Accept(tick)[0].Encode();
        }
    }

    private static void ReportSpeedUp(string work, double ours, double peer) =>
        Report.Row(
            work,
            ours: $"{ours * 1e3:F0} ms",
            peer: $"{peer * 1e3:F0} ms",
            ratio: $"{peer / ours:F1} times as fast (at least 10)",
            isMet: peer / ours >= 10
        );

    private static void ReportGrowth(string work, double large, double small)
    {
        var growth = large / small;
        Report.Row(work, ours: "", peer: "", ratio: $"{growth:F2} of the cost (at most 1.5)", isMet: growth <= 1.5);
    }

    /// <summary>What peer.py prints.</summary>
    private sealed record PeerSeconds(double Step, double Fit, double Refit);
}
