using RegimeMonitor.Models.Backtesting;

namespace RegimeMonitor.Models.Tests;

/// <summary>The expected values come from SciPy, statsmodels and the Basel Committee's table, or by hand.</summary>
public class BacktestStatisticsTests
{
    private static readonly int[] BreachDays = [10, 11, 57, 130, 131, 132, 260, 333, 401, 499];
    private static readonly bool[] Breaches = [.. Enumerable.Range(0, 500).Select(day => BreachDays.Contains(day))];

    [Fact]
    public void Kupiecs_test_gives_the_known_values()
    {
        Assert.Equal(3.913619576461304, CoverageTests.Frequency(Breaches, 0.01).Statistic, 1e-10);
        Assert.Equal(0.047896335349883315, CoverageTests.Frequency(Breaches, 0.01).PValue!.Value, 1e-10);
        Assert.Equal(-2 * 250 * Math.Log(0.99), CoverageTests.Frequency(new bool[250], 0.01).Statistic, 1e-10);
    }

    [Fact]
    public void Christoffersens_tests_give_the_known_values()
    {
        Assert.Equal(13.162958196984025, CoverageTests.Independence(Breaches).Statistic, 1e-10);
        Assert.Equal(0.00028553775034550913, CoverageTests.Independence(Breaches).PValue!.Value, 1e-12);
        Assert.Equal(0.0001958250524788172, CoverageTests.ConditionalCoverage(Breaches, 0.01).PValue!.Value, 1e-12);
        Assert.Equal(1, CoverageTests.Independence(new bool[250]).PValue);
    }

    [Fact]
    public void The_expected_shortfall_test_gives_the_known_values()
    {
        var test = CoverageTests.Shortfall([-0.9, 0.3, -0.2, -1.4, 0.1, -0.5])!;

        Assert.Equal(-1.6644794391276478, test.Statistic, 1e-10);
        Assert.Equal(0.07844981567397423, test.PValue, 1e-10);
        Assert.Null(CoverageTests.Shortfall([-0.9]));
    }

    [Fact]
    public void Diebold_and_Marianos_test_gives_the_known_values()
    {
        static double LossDifference(int i) => 0.08 + Math.Sin(0.37 * i * i) + 0.6 * Math.Sin(i / 7.0);

        var test = DieboldMariano.Test([.. Enumerable.Range(0, 300).Select(LossDifference)]);

        Assert.Equal(1.4704274895392515, test.Statistic, 1e-9);
        Assert.Equal(0.14144601074828989, test.PValue, 1e-9);
    }

    [Theory]
    [InlineData(4, "Green")]
    [InlineData(5, "Yellow")]
    [InlineData(9, "Yellow")]
    [InlineData(10, "Red")]
    public void The_traffic_light_changes_where_the_Basel_table_says(int breaches, string zone) =>
        Assert.Equal(zone, $"{TrafficLight.Of(250, breaches, 0.01).Zone}");

    [Fact]
    public void The_losses_equal_values_worked_out_by_hand()
    {
        var scored = new ScoredReturn(
            Time: default,
            Return: -3,
            Deviation: -3,
            Volatility: 2,
            LogDensity: null,
            [new(-2, -4)]
        );

        Assert.Equal(Math.Log(4) + 2.25, scored.Qlike, 1e-12);
        Assert.Equal(25, scored.SquaredError, 1e-12);
        Assert.Equal(25 + 0.5 + Math.Log(4) - 1, scored.Fz0(0, 0.01), 1e-12);
    }
}
