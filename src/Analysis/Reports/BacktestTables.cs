using RegimeMonitor.Models;
using RegimeMonitor.Models.Backtesting;

namespace RegimeMonitor.Analysis.Reports;

internal static class BacktestTables
{
    public static TextTable[] Of(Scorecard scores) =>
        [
            new(
                "Density and variance. A higher log score is better, and a lower QLIKE or MSPE.",
                ["Model", "Log score", "QLIKE", "MSPE", "Fits", "Refused"],
                Array.ConvertAll(scores.Models, string[] (model) =>
                    [
                        model.Name,
                        model.LogScore?.ToString("F4", null) ?? "none",
                        $"{model.Qlike:F4}",
                        $"{model.Mspe:G5}",
                        $"{model.Fits}",
                        $"{model.RefusedFits}",
                    ]
                )
            ),
            .. scores
                .Models[0]
                .Levels.Select(
                    (level, index) =>
                        new TextTable(
                            $"The {level.Level:0.##%} tail, with {level.ExpectedVarBreaches:0.#} VaR breaches expected. A lower FZ0 is better. The tests give p-values.",
                            [
                                "Model",
                                "FZ0",
                                "VaR breaches",
                                "CTE breaches",
                                "Kupiec",
                                "Christoffersen",
                                "Shortfall",
                                "Last year",
                                "Worst year",
                            ],
                            Array.ConvertAll(scores.Models, model => TailRow(model.Name, model.Levels[index]))
                        )
                ),
            .. scores.Comparisons is [] ? Array.Empty<TextTable>() : [Pairs(scores)],
        ];

    public static string NameOf(string loss, double? level) =>
        loss == Loss.LogScore ? "log score" : loss.ToUpperInvariant() + (level is null ? "" : $" at {level:0.##%}");

    private static string[] TailRow(string name, LevelScore score) =>
        [
            name,
            $"{score.Fz0:F4}",
            $"{score.VarBreaches}",
            $"{score.CteBreaches}",
            PValue.Format(score.Kupiec.PValue),
            PValue.Format(score.Christoffersen.PValue),
            PValue.Format(score.ExpectedShortfall?.PValue),
            .. ((TrafficLight[])[score.Basel, score.BaselWorst]).Select(light =>
                $"{Abilities.Text(light.Zone)}, {light.Breaches}"
            ),
        ];

    private static TextTable Pairs(Scorecard scores)
    {
        var losses = Loss.At(Array.ConvertAll(scores.Models[0].Levels, level => level.Level));
        return new(
            "Diebold-Mariano statistics (p-values). A negative one favours the first model.",
            ["Models", .. losses.Select(loss => NameOf(loss.Name, loss.Level))],
            [
                .. scores.Comparisons.GroupBy(
                    test => $"{test.First}, {test.Second}",
                    string[] (pair, tests) =>
                        [
                            pair,
                            .. losses.Select(loss =>
                                tests.FirstOrDefault(test => (test.Loss, test.Level) == (loss.Name, loss.Level))
                                    is { } test
                                    ? $"{test.Statistic:F2} ({PValue.Format(test.PValue)})"
                                    : "none"
                            ),
                        ]
                ),
            ]
        );
    }
}
