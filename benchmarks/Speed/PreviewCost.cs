using MathNet.Numerics.Statistics;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Models;

namespace RegimeMonitor.Benchmarks.Speed;

/// <summary>The monitor's processor time with a preview each second, beside the same monitor with none.</summary>
internal static class PreviewCost
{
    private const int SecondsInTurn = 10;
    private const int WarmUpTurns = 2;
    private const int MeasuredTurns = 7;
    private const double MostCost = 4.0 / 3;

    public static void Run()
    {
        Compare("latent", Load.ParametersOf);

        var blend = ParameterFile.Load(Repository.StoredParameters("blend")).Fit.Parameters.Model;
        Compare("blend", symbol => FitDocument.Of(new ParameterSet(blend.Rescale(1 + symbol / 1e5))));
    }

    /// <summary>The two take turns, since a shared machine's speed drifts. Both get the same prices.</summary>
    private static void Compare(string family, Func<int, FitDocument> parametersOf)
    {
        using var off = new LiveMarket(parametersOf, preview: "none");
        using var on = new LiveMarket(parametersOf, preview: "1s");
        List<Turn> turns = [];
        while (turns.Count < WarmUpTurns + MeasuredTurns)
        {
            turns.Add(new Turn(Off: off.Measure(SecondsInTurn), On: on.Measure(SecondsInTurn)));
        }

        Print(family, turns[WarmUpTurns..]);
    }

    private static void Print(string family, List<Turn> turns)
    {
        var ratios = turns.ConvertAll(turn => turn.On.Cores / turn.Off.Cores);
        Report.Row(
            $"Previews of 1,000 symbols, {family}",
            ours: $"{turns.Select(turn => turn.On.Cores).Median():F3} cores",
            peer: $"{turns.Select(turn => turn.Off.Cores).Median():F3} cores",
            ratio: $"{ratios.Median():F2} of the cost (at most 1.33)",
            isMet: ratios.Median() <= MostCost
        );

        var previews = turns.Select(turn => turn.On.Previews).Median();
        Console.WriteLine($"  {previews:N0} previews a second. The turns gave {ratios.Min():F2} to {ratios.Max():F2}");
    }

    private sealed record Turn(LiveMarket.Cost Off, LiveMarket.Cost On);
}
