namespace RegimeMonitor.EndToEnd.Tests;

/// <summary>The S&amp;P 500 since 1928, through the stream. The figures are an independent implementation's.</summary>
public sealed class HistoryTests
{
    private const string Stages = "ingest,filter,alerts";
    private const int Returns = 24_113;

    // By default the first fit comes after this many returns, and so does each refit.
    private const int ReturnsPerFit = 250;

    [Fact]
    public void The_stream_gives_the_states_of_the_filter_command_and_the_known_alerts()
    {
        var file = Repository.MarketData("sp500-daily.csv");
        using var broker = new Cli(["broker"]);
        using var deployment = new Deployment(brokers: broker.Line(":"));
        var states = deployment.Listen(Topic.States);
        var alerts = deployment.Listen(Topic.Alerts);
        deployment.Run(Stages, "--parameters", Market.Parameters).Ready();

        deployment.Command("replay", file).Succeeds();
        deployment.Settle(Stages);

        Assert.Equal(Returns, states.Drained().Count);
        Assert.Equal(
            Cli.Run("filter", file, "--parameters", Market.Parameters).Lines,
            states.Texts.Select(Market.WithoutEpoch)
        );
        Assert.Equal(79_072.8863, states.States.Sum(state => state.LogDensity!.Value), 1e-3);
        Assert.Equal(233, states.States.Count(state => state.VarBreach == true));

        var breaches = alerts.Drained().Alerts.FindAll(alert => alert.Kind == "cte-breach");
        var entries = alerts.Alerts.FindAll(alert => alert.Kind == "high-volatility-entry");
        Assert.Equal(73, breaches.Count);
        Assert.Equal(141, entries.Count);
        Assert.Contains(entries, alert => alert.Time.Date == new DateTime(2020, 2, 25));

        const string BlackMonday = "sp500-daily moved -20.47%, below its 1% CTE of -7.35%";
        var crash = Assert.Single(breaches, alert => alert.Sequence == 14_993);
        Assert.StartsWith(BlackMonday, crash.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_demo_refits_along_the_way_and_never_looks_ahead()
    {
        const int ReturnsFrom2007 = 4277;
        var file = Repository.MarketData("sp500-daily.csv");
        using var demo = new Cli(["demo", "--file", file, "--from", "2007-01-01", "--urls", Loopback.AnyPort]);
        using var deployment = new Deployment(brokers: demo.Address("Broker"));
        var tap = deployment.Listen(Topic.States);

        demo.Line("ticks are through");
        var states = tap.Drained().States;
        demo.Interrupt();

        Assert.Equal(Enumerable.Range(1, ReturnsFrom2007), states.Select(state => (int)state.Sequence));
        Assert.All(states.Take(ReturnsPerFit), state => Assert.Equal("warming", state.Status));

        // The first fit falls in the second stretch of ticks, and the third may overtake its parameters.
        Assert.True(states[4 * ReturnsPerFit].IsReady);
        var ready = states.FindAll(state => state.IsReady);
        Assert.InRange(ready.DistinctBy(state => state.Version).Count(), 8, ReturnsFrom2007 / ReturnsPerFit);
        Assert.All(ready, state => Assert.Equal("realized", state.Model));
        Assert.All(ready, state => Assert.True(state.FittedThrough < state.Time));
        Assert.All(states.SkipWhile(state => !state.IsReady), state => Assert.True(state.IsReady));
        demo.Succeeds();
    }
}
