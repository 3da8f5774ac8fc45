using RegimeMonitor.Analysis.Backtests;
using RegimeMonitor.Analysis.Reports;
using RegimeMonitor.Models;
using RegimeMonitor.Models.Backtesting;

namespace RegimeMonitor.Analysis.Tests.Reports;

public sealed class CountTests
{
    private const double Level = 0.01;

    [Theory]
    [InlineData(1, "SIM: 1 one-step forecast from", "With only 1 forecast,")]
    [InlineData(2, "SIM: 2 one-step forecasts from", "With only 2 forecasts,")]
    public void A_backtests_report_counts_its_forecasts_with_the_right_plural(
        int forecasts,
        string summary,
        string warning
    )
    {
        var page = BacktestReport.Of(Backtest(forecasts));

        Assert.Contains(summary, page, StringComparison.Ordinal);
        Assert.Contains(warning, page, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, "refitted every 1 return on")]
    [InlineData(20, "refitted every 20 returns on")]
    public void A_backtests_summary_counts_the_returns_between_fits_with_the_right_plural(int every, string expected)
    {
        Assert.Contains(expected, Backtest(forecasts: 2, every).Brief.Summary, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, "too often (1 time for")]
    [InlineData(2, "too often (2 times for")]
    public void A_verdict_counts_breaches_with_the_right_plural(int breaches, string expected)
    {
        var verdict = Verdict.Of(Backtest(forecasts: 3, breaches: breaches).Scores);

        Assert.Contains(expected, verdict[^1], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(50, "with 0.5 VaR breaches expected")]
    [InlineData(100, "with 1 VaR breach expected")]
    [InlineData(102, "with 1 VaR breach expected")]
    [InlineData(200, "with 2 VaR breaches expected")]
    public void A_tables_title_agrees_with_the_expected_breaches_as_printed(int forecasts, string expected)
    {
        var tailTable = BacktestTables.Of(Backtest(forecasts).Scores)[1];

        Assert.Contains(expected, tailTable.Title, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, "<li>1 return from")]
    [InlineData(2, "<li>2 returns from")]
    public void A_regime_report_counts_its_returns_with_the_right_plural(int returns, string expected)
    {
        var page = RegimeReport.Of([History(returns)]);

        Assert.Contains(expected, page, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, "<h1>Regimes of 1 symbol</h1>")]
    [InlineData(2, "<h1>Regimes of 2 symbols</h1>")]
    public void A_regime_report_with_no_symbol_to_name_counts_them_with_the_right_plural(int symbols, string expected)
    {
        var page = RegimeReport.Of([.. Enumerable.Repeat(History(returns: 0), symbols)]);

        Assert.Contains(expected, page, StringComparison.Ordinal);
    }

    private static RegimeHistory History(int returns)
    {
        var states = Enumerable.Range(1, returns).Select(sequence => Given.State(sequence));
        return new RegimeHistory([.. states], Given.Parameters, UnitFactor: 1);
    }

    /// <summary>One model with a VaR of -2% at every level. Its first returns are the breaches.</summary>
    private static BacktestResult Backtest(int forecasts, int every = 20, int breaches = 0)
    {
        double[] levels = [Level, .. BacktestReport.CalibrationLevels.Except([Level])];
        var risks = Array.ConvertAll(levels, _ => new TailRisk(-2, -3));
        var returns = new ScoredReturn[forecasts];
        for (var day = 0; day < forecasts; day++)
        {
            var percent = day < breaches ? -2.5 - 0.1 * day : 0.5;
            returns[day] = new ScoredReturn(Given.Day(day), percent, percent, Volatility: 1, LogDensity: -1, risks);
        }

        var data = new Dataset("SIM", Rows: [], Basket: null, Bar: null, Zone: null);
        var walk = new WalkForward(data, First: 300, Window: 300, every, levels) { ToPercent = 100 };
        Track[] tracks = [new Track("latent", returns, Fits: 1, RefusedFits: 0)];
        return new BacktestResult(walk, tracks, Scorecard.Of(tracks, [Level]));
    }
}
