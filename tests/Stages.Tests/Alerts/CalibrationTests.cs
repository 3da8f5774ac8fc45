using RegimeMonitor.Alerts;
using RegimeMonitor.Alerts.Metrics;

namespace RegimeMonitor.Stages.Tests.Alerts;

public sealed class CalibrationTests : IDisposable
{
    private const double Breach = -0.04;
    private const double Ordinary = 0.001;

    private readonly Registry metrics = new();
    private readonly Bench alerts;

    public CalibrationTests() =>
        alerts = new(
            new AlertsStage(new BySymbol<AlertRules>(new(), []), new SymbolMetrics(metrics.Factory, maxSymbols: 2))
        );

    public void Dispose() => alerts.Dispose();

    [Fact]
    public void The_tenth_breach_in_a_year_raises_one_drift_and_only_a_green_year_rearms_it()
    {
        for (var sequence = 1; sequence <= 700; sequence++)
        {
            var isStormy = sequence is <= 120 or > 600;
            var isBreach = isStormy && sequence % 10 == 0;
            alerts.Push(Topic.States, "SPX", Given.State(sequence, value: isBreach ? Breach : Ordinary));
            alerts.Restart();
        }

        Assert.Equal(
            [("SPX:7:100:model-drift", 10.0, 10.0), ("SPX:7:700:model-drift", 10, 10)],
            alerts.All<Alert>().Select(alert => (alert.Id, alert.Value, alert.Limit))
        );
        Assert.Contains("""regime_calibration_var_breaches{symbol="SPX"} 10""", metrics.Scrape());
        Assert.Contains("""regime_calibration_expected_var_breaches{symbol="SPX"} 2.5""", metrics.Scrape());
    }

    [Fact]
    public void A_backfill_and_a_repeat_do_not_count()
    {
        foreach (var sequence in Enumerable.Range(1, 25).SelectMany(sequence => (int[])[sequence, sequence]))
        {
            alerts.Push(Topic.States, "SPX", Given.State(sequence, value: Breach) with { History = sequence <= 20 });
        }

        Assert.Empty(alerts.All<Alert>());
        Assert.Contains("""regime_calibration_forecasts{symbol="SPX"} 5""", metrics.Scrape());
    }

    /// <summary>
    /// In a million returns, a breach is the tenth of its year about eight times. Some of those come before the alert
    /// has been armed again.
    /// </summary>
    [Theory]
    [InlineData("latent")]
    [InlineData("graded")]
    public void On_the_models_own_data_drift_is_rare(string name)
    {
        var model = Zoo.All[name].Model;
        var filter = model.CreateFilter();
        var watch = new SymbolWatch("SPX", 7, new AlertRules());
        var drifts = 0;

        foreach (var (index, draw) in model.Simulate(seed: 1, markov: true).Take(1_000_000).Index())
        {
            var isBreach = draw.Value < filter.ForecastTailRisk().ValueAtRisk;
            drifts += watch.Observe(Given.State(index + 1, value: isBreach ? Breach : Ordinary)).Count;
            filter.Update(draw.Value);
        }

        Assert.InRange(drifts, 1, 16);
    }

    [Fact]
    public void A_return_above_the_upper_cte_raises_its_own_breach()
    {
        alerts.Push(
            Topic.States,
            "SPX",
            Given.State(1, value: 0.07) with
            {
                Previous = new(-0.03, -0.05) { Upper = new(0.04, 0.06) },
                UpperCteBreach = true,
            }
        );

        Assert.Equal(
            ("SPX:7:1:upper-cte-breach", "critical", 0.07, 0.06),
            alerts.All<Alert>().Select(alert => (alert.Id, alert.Severity, alert.Value, alert.Limit)).Single()
        );
    }
}
