using System.Text.Json;
using System.Text.Json.Nodes;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Filter.State;
using RegimeMonitor.Models;

namespace RegimeMonitor.Benchmarks.Speed;

/// <summary>Steps and fits, beside those of statsmodels on the same returns.</summary>
internal static class ModelSpeed
{
    private const int Window = 2500;
    private const int Shift = 250;

    /// <param name="file">The S&amp;P 500's daily closes. Without them the returns are simulated.</param>
    public static void Run(string file)
    {
        var lines = File.Exists(file)
            ? Cli.Run("returns", file, "--to", "2006-12-29").Lines
            : Cli.Run("simulate", "--count", "19836").Lines;
        Observation[] returns =
        [
            .. lines.Select((line, day) => new Observation(Market.Day(day), (double)JsonNode.Parse(line)!["return"]!)),
        ];
        Console.WriteLine(
            $"{returns.Length:N0} returns, {(File.Exists(file) ? $"of {Path.GetFileName(file)}" : "simulated")}"
        );

        var peer = TimePeer(returns);
        Step("latent", returns, peer.Step, limit: 0.5);
        Step("graded", returns, peer.Step, limit: 10);

        var whole = Report.MedianSeconds(() => ModelFamilies.Fit(returns));
        Faster("A fit from scratch, with standard errors", whole, peer.Fit);

        var options = new FitOptions { FromPreviousOnly = true };
        var request = new FitRequest(
            returns[^Window..],
            null,
            default,
            options,
            ParameterSet.Fit(returns[^(Window + Shift)..^Shift], options).Parameters
        );
        Faster(
            "A refit of 2,500 from the previous fit",
            Report.MedianSeconds(() => Assert.NotNull(Refit.Run(request).Fit)),
            peer.Refit
        );
        var afresh = Report.MedianSeconds(() => Refit.Run(request with { Options = new() }));
        Console.WriteLine($"  and from every start as well: {afresh * 1e3:F0} ms");

        Growth(
            "Ten times the history: a fit, for each return",
            whole / 10,
            Report.MedianSeconds(() => ModelFamilies.Fit(returns[^(returns.Length / 10)..]))
        );
        Growth("Ten times the history: a state and checkpoint", StateAfter(returns, 19_000), StateAfter(returns, 1900));
    }

    private static PeerTimes TimePeer(Observation[] returns)
    {
        var script = Path.Combine(Repository.Root, "benchmarks", "Speed", "peer.py");
        using var python = new Child(
            Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3",
            [script, $"{Window}", $"{Shift}"],
            string.Join('\n', returns.Select(one => one.Return))
        );
        return JsonSerializer.Deserialize<PeerTimes>(python.Succeeds().Output, JsonSerializerOptions.Web)!;
    }

    private static void Step(string family, Observation[] returns, double peer, double limit)
    {
        var filter = ModelFamilies
            .Fit(returns, new FitOptions { Family = family, Diagnose = false })
            .Model.CreateFilter();
        var (sum, bytes) = (0.0, 0L);
        var time =
            Report.MedianSeconds(() =>
            {
                var before = GC.GetAllocatedBytesForCurrentThread();
                sum += Pass(filter, returns);
                bytes = GC.GetAllocatedBytesForCurrentThread() - before;
            }) / returns.Length;

        Assert.True(double.IsFinite(sum));
        Report.Row(
            $"A full {family} step",
            $"{time * 1e9:F0} ns, {bytes} bytes",
            $"{peer * 1e9:F0} ns",
            $"{time / peer:F2} of its time (at most {limit})",
            time / peer <= limit && bytes == 0
        );
    }

    private static double Pass(RegimeFilter filter, Observation[] returns)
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

    private static double StateAfter(Observation[] returns, int history)
    {
        var (filter, rules) = (SymbolFilter.Begin("SPX", 1, new FilterRules()), new FilterRules());
        filter.States.Adopt(FitDocument.Of(ModelFamilies.Fit(returns).Parameters), 0, pin: false);
        void Take(SymbolFilter symbol, Observation[] some) =>
            Array.ForEach(some, one => symbol.Accept(new Tick("SPX", one.Time) { Return = one.Return })[0].Encode());
        Take(filter, returns[..history]);
        var saved = Binary.Encode(filter.Write);
        return Report.MedianSeconds(() =>
            {
                var restored = Binary.Decode(saved, reader => SymbolFilter.Read(reader, "SPX", rules));
                Take(restored, returns[^800..]);
                Binary.Encode(restored.Write);
            }) / 800;
    }

    private static void Faster(string work, double ours, double peer) =>
        Report.Row(
            work,
            $"{ours * 1e3:F0} ms",
            $"{peer * 1e3:F0} ms",
            $"{peer / ours:F1} times as fast (at least 10)",
            peer / ours >= 10
        );

    private static void Growth(string work, double large, double small) =>
        Report.Row(work, "", "", $"{large / small:F2} of the cost (at most 1.5)", large / small <= 1.5);

    private sealed record PeerTimes(double Step, double Fit, double Refit);
}
