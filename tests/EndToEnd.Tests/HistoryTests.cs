namespace RegimeMonitor.EndToEnd.Tests;

/// <summary>The S&amp;P 500 since 1928, through the stream. The figures are an independent implementation's.</summary>
public sealed class HistoryTests
{
    private const int Returns = 24_113;

    [Fact]
    public void The_stream_gives_the_states_of_the_filter_command_and_the_known_alerts()
    {
        var file = Repository.MarketData("sp500-daily.csv");
        using var broker = new Cli(["broker"]);
        using var deployment = new Deployment(brokers: broker.Line(":"));
        var (states, alerts) = (deployment.Listen(Topic.States), deployment.Listen(Topic.Alerts));
        deployment.Run("ingest,filter,alerts", "--parameters", Market.Parameters).Ready();

        deployment.Command("replay", file).Succeeds();
        deployment.Settle("ingest,filter,alerts");

        Assert.Equal(Returns, states.Drained().Count);
        Assert.Equal(
            Cli.Run("filter", file, "--parameters", Market.Parameters).Lines,
            states.Texts.Select(Market.WithoutEpoch)
        );
        Assert.Equal(79_072.8863, states.States.Sum(state => state.LogDensity!.Value), 1e-3);
        Assert.Equal(233, states.States.Count(state => state.VarBreach == true));
        Assert.Equal(73, alerts.Drained().Alerts.Count(alert => alert.Kind == "cte-breach"));
        Assert.Equal(141, alerts.Alerts.Count(alert => alert.Kind == "high-volatility-entry"));
        Assert.Contains(alerts.Alerts, alert =>
            alert.Kind == "high-volatility-entry" && alert.Time.Date == new DateTime(2020, 2, 25)
        );
        Assert.Contains(alerts.Alerts, alert =>
            alert
                is { Sequence: 14_993, Message: "sp500-daily had a log return of -22.90%, below its 1% CTE of -7.63%" }
        );
    }

    [Fact]
    public void The_demo_refits_along_the_way_and_never_looks_ahead()
    {
        using var demo = new Cli([
            "demo",
            "--file",
            Repository.MarketData("sp500-daily.csv"),
            "--urls",
            "http://127.0.0.1:0",
        ]);
        using var deployment = new Deployment(brokers: demo.Line("Broker: ").Split(' ')[1]);
        var tap = deployment.Listen(Topic.States);

        demo.Line("ticks are through");
        var states = tap.Drained().States;
        demo.Interrupt();

        Assert.Equal(Enumerable.Range(1, Returns), states.Select(state => (int)state.Sequence));
        Assert.All(states.Take(250), state => Assert.Equal("warming", state.Status));
        var ready = states.FindAll(state => state.IsReady);
        Assert.InRange(ready.Count, 0.9 * Returns, Returns);
        Assert.InRange(ready.DistinctBy(state => state.Version).Count(), 20, Returns / 250);
        Assert.All(ready, state => Assert.True(state.FittedThrough < state.Time));
        Assert.All(states.SkipWhile(state => !state.IsReady), state => Assert.True(state.IsReady));
        demo.Succeeds();
    }
}
