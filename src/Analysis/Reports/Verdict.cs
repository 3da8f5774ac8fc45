using RegimeMonitor.Models.Backtesting;

namespace RegimeMonitor.Analysis.Reports;

/// <summary>A backtest's result in plain words. A test counts at the 5% level.</summary>
internal static class Verdict
{
    private const double Significance = 0.05;

    public static string[] Of(Scorecard scores) =>
        [
            .. scores.Models[0].Forecasts < TrafficLight.Year
                ? [$"With only {scores.Models[0].Forecasts} forecasts, the tests say little."]
                : Array.Empty<string>(),
            .. scores
                .Models[0]
                .Levels.SelectMany(
                    (level, index) =>
                        Ranking(
                            scores,
                            Loss.Fz0,
                            level.Level,
                            model => model.Levels[index].Fz0,
                            $"forecasts the {level.Level:0.##%} tail"
                        )
                ),
            .. Ranking(scores, Loss.LogScore, null, model => -model.LogScore, "forecasts the whole distribution"),
            .. scores.Models.Select(Soundness),
        ];

    private static IEnumerable<string> Ranking(
        Scorecard scores,
        string loss,
        double? level,
        Func<ModelScore, double?> mean,
        string task
    )
    {
        if (
            scores.Models.Where(model => mean(model) is not null).OrderBy(mean).Select(model => model.Name).ToArray()
            is not [var best, _, ..] ranked
        )
        {
            return [];
        }

        var others = ranked[1..]
            .ToLookup(other =>
                scores
                    .Comparisons.Single(test =>
                        (test.Loss, test.Level) == (loss, level)
                        && ((test.First, test.Second) == (best, other) || (test.First, test.Second) == (other, best))
                    )
                    .PValue < Significance
            );
        return
        [
            $"{best} {task} best."
                + (others[true].Any() ? $" It is clearly ahead of {List(others[true])}." : "")
                + (others[false].Any() ? $" Its lead over {List(others[false])} could be chance." : ""),
        ];
    }

    private static string Soundness(ModelScore model)
    {
        var faults = model
            .Levels.Select(score => (score.Level, Faults: FaultsOf(score).OfType<string>().ToList()))
            .Where(level => level.Faults.Count > 0)
            .ToList();
        return (
                faults is []
                    ? $"{model.Name} passes the tests of its breaches."
                    : $"{model.Name} fails {string.Join("; ", faults.Select(level => $"at {level.Level:0.##%}: {List(level.Faults)}"))}."
            )
            + (
                model.RefusedFits == 0
                    ? ""
                    : $" Of its {model.Fits} fits, {model.RefusedFits} left the earlier parameters in force."
            );
    }

    private static string?[] FaultsOf(LevelScore score) =>
        [
            score.Kupiec.PValue < Significance
                ? $"its VaR is breached too {(score.VarBreaches > score.ExpectedVarBreaches ? "often" : "seldom")} ({score.VarBreaches} times for {score.ExpectedVarBreaches:0.#} expected)"
                : null,
            score.Independence.PValue < Significance ? "one breach tells of the next" : null,
            score.ExpectedShortfall?.PValue < Significance ? "losses beyond the VaR are worse than its CTE" : null,
            score.Basel.Zone == Zone.Red ? "its last year is in Basel's red zone" : null,
        ];

    private static string List(IEnumerable<string> items) =>
        items.ToArray() is [_, .., var last] all ? $"{string.Join(", ", all[..^1])} and {last}" : items.Single();
}
