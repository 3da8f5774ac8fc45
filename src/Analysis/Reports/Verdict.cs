using RegimeMonitor.Analysis.Backtests;
using RegimeMonitor.Models;
using RegimeMonitor.Models.Backtesting;

namespace RegimeMonitor.Analysis.Reports;

/// <summary>A backtest's result in plain words.</summary>
internal static class Verdict
{
    // A test counts when its p-value is below this.
    private const double Significance = 0.05;

    /// <summary>Which model is best at each task, and then whether each model passes its tests.</summary>
    public static string[] Of(Scorecard scores)
    {
        var findings = new List<string>();
        var forecasts = scores.Models[0].Forecasts;
        if (forecasts < TrafficLight.Year)
        {
            findings.Add($"With only {Plural.Of(forecasts, "forecast")}, the tests say little.");
        }

        foreach (var contest in Contest.AllIn(scores))
        {
            var entrants = scores.Models.Where(model => contest.MeanLoss(model) is not null);
            var bestFirst = entrants.OrderBy(contest.MeanLoss).Select(model => model.Name).ToArray();
            if (bestFirst.Length > 1)
            {
                findings.Add(Ranking(scores, contest, bestFirst));
            }
        }

        findings.AddRange(scores.Models.Select(model => Soundness(model) + Refusals(model)));
        return [.. findings];
    }

    /// <summary>Whether the model passes the tests of its breaches at every level.</summary>
    public static bool Passes(ModelScore model) => !model.Levels.SelectMany(FaultsOf).Any();

    private static string Ranking(Scorecard scores, Contest contest, string[] bestFirst)
    {
        var best = bestFirst[0];
        var others = bestFirst[1..];
        bool IsClearlyBehind(string other) => TestBetween(scores, contest, best, other).PValue < Significance;
        var behind = others.Where(IsClearlyBehind).ToList();
        var close = others.Where(other => !IsClearlyBehind(other)).ToList();

        var text = $"{best} {contest.Task} best.";
        if (behind.Count > 0)
        {
            text += $" It is clearly ahead of {Listed(behind)}.";
        }

        if (close.Count > 0)
        {
            text += $" Its lead over {Listed(close)} could be chance.";
        }

        return text;
    }

    private static DieboldMariano TestBetween(Scorecard scores, Contest contest, string one, string other)
    {
        bool IsOfContest(DieboldMariano test) => test.Loss == contest.LossName && test.Level == contest.Level;
        bool IsOfPair(DieboldMariano test) =>
            (test.First == one && test.Second == other) || (test.First == other && test.Second == one);
        return scores.Comparisons.Where(IsOfContest).Single(IsOfPair);
    }

    private static string Soundness(ModelScore model)
    {
        var failures = new List<string>();
        foreach (var score in model.Levels)
        {
            var faults = FaultsOf(score).ToList();
            if (faults.Count > 0)
            {
                failures.Add($"at {score.Level:0.##%}: {Listed(faults)}");
            }
        }

        return failures.Count == 0
            ? $"{model.Name} passes the tests of its breaches."
            : $"{model.Name} fails {string.Join("; ", failures)}.";
    }

    private static string Refusals(ModelScore model) =>
        model.RefusedFits == 0
            ? ""
            : $" Of its {Plural.Of(model.Fits, "fit")}, {model.RefusedFits} left the earlier parameters in force.";

    private static IEnumerable<string> FaultsOf(LevelScore score)
    {
        if (score.Kupiec.PValue < Significance)
        {
            var direction = score.VarBreaches > score.ExpectedVarBreaches ? "often" : "seldom";
            var times = Plural.Of(score.VarBreaches, "time");
            yield return $"its VaR is breached too {direction} ({times} for {score.ExpectedVarBreaches:0.#} expected)";
        }

        if (score.Independence.PValue < Significance)
        {
            yield return "one breach tells of the next";
        }

        if (score.ExpectedShortfall?.PValue < Significance)
        {
            yield return "losses beyond the VaR are worse than its CTE";
        }

        if (score.Basel.Zone == Zone.Red)
        {
            yield return "its last year is in Basel's red zone";
        }
    }

    /// <summary>Joins items as "a, b and c".</summary>
    private static string Listed(List<string> items) =>
        items.Count == 1 ? items[0] : $"{string.Join(", ", items[..^1])} and {items[^1]}";
}
