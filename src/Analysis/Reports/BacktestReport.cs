using System.Xml.Linq;
using RegimeMonitor.Analysis.Backtests;
using RegimeMonitor.Models.Backtesting;

namespace RegimeMonitor.Analysis.Reports;

/// <summary>A backtest, for a model validator.</summary>
internal static class BacktestReport
{
    private static readonly string[] Method =
    [
        "Each model was fitted on a rolling window and forecast one return ahead. No forecast used a later return. A fit that the live monitor would refuse left the earlier parameters in force.",
        "The log score is the mean log density of the returns. QLIKE and MSPE judge the forecast variance against the squared return. FZ0 judges VaR and CTE (expected shortfall) together.",
        "Kupiec tests the number of VaR breaches, and Christoffersen that together with their independence. The shortfall test, of McNeil and Frey, asks whether losses beyond the VaR were worse than the CTE.",
        "A year is 250 returns, and its colour is the Basel Committee's. Over many years even a correct model has a yellow one.",
        "The Diebold-Mariano tests use the standard errors of Newey and West. No p-value is corrected for the number of tests.",
    ];

    /// <summary>Those at which it shows how often the VaR was breached.</summary>
    public static double[] CalibrationLevels { get; } = [0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25];

    public static string Of(BacktestResult result)
    {
        var (tracks, level) = (result.Tracks, result.Walk.Levels[0]);
        var dates = Chart.Dates(Array.ConvertAll(tracks[0].Returns, one => one.Time));
        return Page.Of(
            $"Backtest of {result.Walk.Data.Symbol}",
            Page.Text("p", result.Summary),
            Page.Text("h2", "Verdict"),
            Page.List(Verdict.Of(result.Scores)),
            Page.Text("h2", "Scores"),
            BacktestTables.Of(result.Scores).Select(Page.Table),
            Page.Text("h2", "Forecasts against returns"),
            tracks.Select(track =>
                RiskChart.Of(
                    $"{track.Name}: returns in percent, and their {level:0.##%} forecasts",
                    dates,
                    [.. track.Returns.Select(one => (one.Return, (Models.TailRisk?)one.Risks[0]))]
                )
            ),
            tracks.Length == 1
                ? null
                : (object[])[Page.Text("h2", "Cumulative loss differences"), Differences(result, dates)],
            Page.Text("h2", "Calibration"),
            BreachRates(result),
            RollingBreaches(tracks, level, dates),
            Page.Text("h2", "Method"),
            Page.List(Method)
        );
    }

    private static IEnumerable<XElement> Differences(BacktestResult result, Func<int, string> dates)
    {
        var rival = Array.Find(result.Tracks, track => track.Name == Models.Baselines.GjrModel.Name)
            ?? result.Tracks[^1];
        foreach (
            var loss in Loss.At(Array.ConvertAll(result.Scores.Models[0].Levels, score => score.Level))
                .Where(loss => loss.Name is Loss.LogScore or Loss.Fz0)
        )
        {
            Plot[] plots =
            [
                .. result
                    .Tracks.Select(
                        (track, index) =>
                            track != rival && loss.Differences(track, rival) is { } steps
                                ? new Plot(track.Name, Chart.ColourOf(index), Accumulate(steps))
                                : null
                    )
                    .OfType<Plot>(),
            ];
            if (plots is not [])
            {
                yield return Chart.Of(
                    $"Loss by {BacktestTables.NameOf(loss.Name, loss.Level)}, less that of {rival.Name}. A falling line is doing better",
                    dates,
                    plots
                );
            }
        }
    }

    private static double[] Accumulate(double[] steps)
    {
        var sum = 0.0;
        return Array.ConvertAll(steps, step => sum += step);
    }

    private static XElement BreachRates(BacktestResult result) =>
        Chart.Of(
            "VaR breaches for each one expected, by level",
            index => $"{CalibrationLevels[index]:0.##%}",
            [
                new("As expected", Chart.Grey, Array.ConvertAll(CalibrationLevels, _ => 1.0), Stroke.Dashed),
                .. result.Tracks.Select(
                    (track, index) =>
                        new Plot(
                            track.Name,
                            Chart.ColourOf(index),
                            Array.ConvertAll(CalibrationLevels, level =>
                                track.Returns.Count(one => one.BreachesVar(Array.IndexOf(result.Walk.Levels, level)))
                                / (level * track.Returns.Length)
                            )
                        )
                ),
            ]
        );

    private static XElement RollingBreaches(Track[] tracks, double level, Func<int, string> dates)
    {
        Plot Limit(Zone zone, string colour) =>
            new(
                $"{zone} zone",
                colour,
                [.. Enumerable.Repeat(TrafficLight.FewestIn(zone, TrafficLight.Year, level), tracks[0].Returns.Length)],
                Stroke.Dashed
            );
        return Chart.Of(
            $"Breaches of the {level:0.##%} VaR in the last {TrafficLight.Year} returns",
            dates,
            [
                Limit(Zone.Yellow, Chart.Amber),
                Limit(Zone.Red, Chart.Red),
                .. tracks.Select(
                    (track, index) =>
                        new Plot(
                            track.Name,
                            Chart.ColourOf(index),
                            [.. TrafficLight.Rolling(Array.ConvertAll(track.Returns, one => one.BreachesVar(0)))]
                        )
                ),
            ]
        );
    }
}
