using RegimeMonitor.Alerts;
using RegimeMonitor.Alerts.Metrics;

namespace RegimeMonitor.Stages.Tests.Alerts;

public sealed class AlertsTests : IDisposable
{
    private readonly Registry metrics = new();
    private readonly Bench alerts;

    public AlertsTests() =>
        alerts = new(
            new AlertsStage(
                new BySymbol<AlertRules>(new(), [new("FX*", new() { EntryProbability = 0.5, CteLimit = -0.1 })]),
                new SymbolMetrics(metrics.Factory, maxSymbols: 2)
            )
        );

    private IEnumerable<string> Ids => alerts.All<Alert>().Select(alert => alert.Id);

    public void Dispose() => alerts.Dispose();

    [Fact]
    public void A_probability_that_hovers_raises_one_entry_and_one_exit_across_restarts()
    {
        double[] probabilities = [0.1, 0.79, 0.8, 0.5, 0.9, 0.21, 0.2, 0.1];
        foreach (var (index, high) in probabilities.Index())
        {
            Send(Given.State(index + 1, high));
            alerts.Restart();
        }

        Assert.Equal(["SPX:7:3:high-volatility-entry", "SPX:7:7:high-volatility-exit"], Ids);
    }

    [Fact]
    public void A_return_below_the_forecast_cte_raises_one_breach_however_often_it_is_delivered()
    {
        Send(Given.State(1, value: -0.04), Given.State(2, value: -0.06), Given.State(3), Given.State(2, value: -0.06));

        Assert.Equal(
            ("SPX:7:2:cte-breach", "critical", -0.06, -0.05),
            alerts.All<Alert>().Select(alert => (alert.Id, alert.Severity, alert.Value, alert.Limit)).Single()
        );
        Assert.Contains("""regime_alerts_total{symbol="SPX",kind="cte-breach"} 1""", metrics.Scrape());
    }

    [Fact]
    public void A_backfill_raises_nothing_and_leaves_the_symbol_calm()
    {
        Send(Given.State(1, 0.9, -0.2) with { History = true }, Given.State(2, 0.9));

        Assert.Equal(["SPX:7:2:high-volatility-entry"], Ids);
    }

    [Fact]
    public void A_pattern_sets_its_symbols_threshold()
    {
        Send(Given.State(1, 0.6), Given.State(1, 0.6, symbol: "FX-EUR"));

        Assert.Equal(["FX-EUR:7:1:high-volatility-entry"], Ids);
    }

    [Fact]
    public void A_cte_limit_rearms_at_nine_tenths()
    {
        double[] forecasts = [-0.095, -0.101, -0.091, -0.12, -0.089, -0.095, -0.11];
        foreach (var (index, cte) in forecasts.Index())
        {
            var state = Given.State(index + 1, symbol: "FX");
            Send(state with { Next = state.Next! with { Cte = cte } });
            alerts.Restart();
        }

        Assert.Equal(["FX:7:2:cte-limit", "FX:7:7:cte-limit"], Ids);
    }

    [Fact]
    public void A_removal_that_overtakes_the_last_states_changes_no_alert()
    {
        Send(Given.State(1, 0.9));
        alerts.Push(Topic.Parameters, "SPX", new EpochEnded(new StateId(7, 3)));
        Send(Given.State(2, 0.9), Given.State(3, 0.1));

        Assert.Equal(["SPX:7:1:high-volatility-entry", "SPX:7:3:high-volatility-exit"], Ids);
        Assert.Empty(alerts.Store.Symbols);
    }

    [Fact]
    public void Counters_start_at_zero_labels_stay_text_and_symbols_past_the_cap_share_one()
    {
        Send(Given.State(1, symbol: "a\"b\\"), Given.State(1), Given.State(1, value: -0.1, symbol: "THIRD"));

        Assert.Contains("""regime_alerts_total{symbol="a\"b\\",kind="cte-breach"} 0""", metrics.Scrape());
        Assert.Contains("""regime_alerts_total{symbol="__overflow__",kind="cte-breach"} 1""", metrics.Scrape());
        Assert.Contains("""regime_transition_probability{symbol="SPX",from="1",to="0"} 0.2""", metrics.Scrape());
        Assert.DoesNotContain(metrics.Scrape(), line => line.Contains("THIRD", StringComparison.Ordinal));
    }

    [Fact]
    public void A_partition_that_moves_away_takes_its_series_with_it()
    {
        Send(Given.State(1));

        alerts.Dispose();

        Assert.DoesNotContain(metrics.Scrape(), line => line.Contains("SPX", StringComparison.Ordinal));
    }

    private void Send(params RegimeState[] states) =>
        Array.ForEach(states, state => alerts.Push(Topic.States, state.Symbol, state));
}
