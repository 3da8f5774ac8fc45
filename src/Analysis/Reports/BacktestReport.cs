using System.Xml.Linq;
using RegimeMonitor.Analysis.Backtests;

namespace RegimeMonitor.Analysis.Reports;

/// <summary>A backtest as one HTML page, written for a model validator.</summary>
internal static class BacktestReport
{
    private static readonly string[] Method =
    [
        "Each model was fitted on a rolling window and forecast one return ahead. No forecast used a later return. "
            + "A fit that the live monitor would refuse left the earlier parameters in force.",
        "The log score is the mean log density of the returns. "
            + "QLIKE and MSPE judge the forecast variance against the squared return. "
            + "FZ0 judges VaR and CTE (expected shortfall) together.",
        "Kupiec tests the number of VaR breaches, and Christoffersen that together with their independence. "
            + "The shortfall test, of McNeil and Frey, asks whether losses beyond the VaR were worse than the CTE.",
        "A year is 250 returns, and its colour is the Basel Committee's. "
            + "Over many years even a correct model has a yellow one.",
        "The Diebold-Mariano tests use the standard errors of Newey and West. "
            + "No p-value is corrected for the number of tests.",
    ];

    /// <summary>The levels at which the page counts VaR breaches. The backtest must have forecast them all.</summary>
    public static double[] CalibrationLevels { get; } = [0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25];

    public static string Of(BacktestResult result)
    {
        var charts = new BacktestCharts(result);
        List<XElement> content =
        [
            Page.Text("p", result.Brief.Summary),
            .. Section("Verdict", VerdictOf(result.Brief)),
            .. Section("Scores", BacktestTables.Of(result.Scores).Select(Page.Table)),
            .. Section("Forecasts against returns", result.Tracks.Select(charts.Forecasts)),
        ];
        if (result.Tracks.Length > 1)
        {
            content.AddRange(Section("Cumulative loss differences", charts.LossDifferences()));
        }

        content.AddRange(Section("Calibration", charts.BreachRates(CalibrationLevels), charts.RollingBreaches()));
        content.AddRange(Section("Method", Page.List(Method)));
        return Page.Of($"Backtest of {result.Walk.Data.Symbol}", content);
    }

    /// <summary>A book's page has no charts, which for hundreds of series no browser could open.</summary>
    public static string Of(BookResult book)
    {
        List<XElement> content = [.. Section("Across the book", Page.Table(BookTable.Of(book)))];
        if (book.LeftOut is not [])
        {
            content.AddRange(Section("Left out", Page.List(book.LeftOut.Select(series => series.Reason))));
        }

        foreach (var series in book.Series)
        {
            content.AddRange(Section(series.Symbol, Page.Text("p", series.Summary), VerdictOf(series)));
            content.AddRange(BacktestTables.Of(series.Scores).Select(Page.Table));
        }

        content.AddRange(Section("Method", Page.List(Method)));
        return Page.Of($"Backtest of {book.Series.Length} series", content);
    }

    private static XElement VerdictOf(SeriesScores series) =>
        Page.List([.. series.Caveats, .. Verdict.Of(series.Scores)]);

    private static XElement[] Section(string heading, params IEnumerable<XElement> content) =>
        [Page.Text("h2", heading), .. content];
}
