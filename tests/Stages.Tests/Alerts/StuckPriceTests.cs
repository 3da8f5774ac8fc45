using RegimeMonitor.Alerts;
using RegimeMonitor.Analysis.Files;

namespace RegimeMonitor.Stages.Tests.Alerts;

public sealed class StuckPriceTests : IDisposable
{
    private readonly AlertsBench alerts = new();
    private long sequence;

    public void Dispose() => alerts.Dispose();

    [Fact]
    public void A_symbol_that_always_moves_is_stuck_after_five_zeros_once_for_each_run()
    {
        Send(count: 200, value: 0.001, isHistory: true);
        Send(count: 4, value: 0, isHistory: true);
        Send(count: 26, value: 0);
        Send(count: 1, value: 0.001);
        Send(count: 5, value: 0);

        Assert.Equal(["SPX:7:205:stuck-price", "SPX:7:236:stuck-price"], alerts.Ids);
        Assert.All(alerts.Alerts, alert => Assert.Equal(("warning", 5, 5), (alert.Severity, alert.Value, alert.Limit)));
    }

    [Fact]
    public void A_backfill_that_ends_stuck_leaves_the_alert_to_the_first_live_zero()
    {
        Send(count: 200, value: 0.001, isHistory: true);
        Send(count: 20, value: 0, isHistory: true);
        Send(count: 2, value: 0);

        Assert.Equal(["SPX:7:221:stuck-price"], alerts.Ids);
    }

    [Fact]
    public void Fewer_than_a_hundred_returns_are_too_few_to_tell()
    {
        Send(count: 99, value: 0.001);
        Send(count: 150, value: 0);

        Assert.Empty(alerts.Outputs);
    }

    [Fact]
    public void The_replay_after_an_upgrade_raises_none()
    {
        Send(count: 200, value: 0.001);
        alerts.Restore(alerts.Checkpoint() with { Format = 1 });

        alerts.Send([.. Enumerable.Range(201, 50).Select(next => Given.State(next, value: 0))]);

        Assert.Empty(alerts.Outputs);
    }

    /// <summary>With 60% zeros, a run of 40 begins about once in two billion returns.</summary>
    [Fact]
    public void An_illiquid_symbol_is_quiet_until_its_run_is_long_even_for_it()
    {
        for (var seed = 0; seed < 50; seed++)
        {
            var random = new Random(seed);
            double[] returns = [.. Enumerable.Range(0, 5_000).Select(_ => random.NextDouble() < 0.6 ? 0 : 0.001)];

            var stuck = Assert.Single(StuckIn([.. returns, 0.001, .. new double[100]]));

            Assert.InRange(stuck.Sequence - 5_001, 35, 70);
        }
    }

    [Theory]
    [InlineData("sp500-daily.csv")]
    [InlineData("dax-daily.csv")]
    [InlineData("dbc-daily.csv")]
    [InlineData("eurusd-daily.csv")]
    [InlineData("hyg-daily.csv")]
    [InlineData("msft-daily.csv")]
    [InlineData("shanghai-daily.csv")]
    [InlineData("spy-5min.csv")]
    [InlineData("tlt-daily.csv")]
    [InlineData("xle-daily.csv")]
    public void A_real_market_is_never_stuck(string name)
    {
        var path = Repository.MarketData(name);
        var series = MarketFile.Read(name, () => File.OpenRead(path), new ReadOptions(), new ReadReport(name));

        Assert.Empty(StuckIn([.. Assert.Single(series).ReturnValues]));
    }

    private static List<Alert> StuckIn(double[] returns)
    {
        var watch = new SymbolWatch("SPX", 7, new AlertRules());
        var raised = returns.SelectMany((value, index) => watch.Observe(Given.State(index + 1, value: value)));
        return [.. raised.Where(alert => alert.Kind == "stuck-price")];
    }

    private void Send(int count, double value, bool isHistory = false)
    {
        for (var i = 0; i < count; i++)
        {
            sequence++;
            alerts.Send(Given.State(sequence, value: value) with { History = isHistory });
            alerts.Restart();
        }
    }
}
