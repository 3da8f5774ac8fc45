using MathNet.Numerics.Statistics;
using RegimeMonitor.Models.Graded;

namespace RegimeMonitor.Models.Tests;

public class HorizonTests
{
    private const int Steps = 3;
    private const double Level = 0.1;

    /// <summary>
    /// The truth is one long series of the model, cut into stretches. The forecasts come from whatever state each stretch begins
    /// in, and the paths from other code than the series. The bounds are three and a half standard deviations.
    /// </summary>
    [Theory]
    [InlineData("latent", 20_000)]
    [InlineData("latent-skewed", 20_000)]
    [InlineData("latent-regression", 1000)]
    [InlineData("graded", 100_000)]
    [InlineData("panel", 500)]
    [InlineData("n-state", 20_000)]
    [InlineData("n-state-covariates", 300)]
    [InlineData("feedback", 300)]
    [InlineData("msvar", 500)]
    public void The_forecasts_come_true_over_a_long_simulation(string name, int stretches)
    {
        var specimen = Zoo.All[name];
        var (filter, high) = (specimen.Model.CreateFilter(specimen.Basket?.Weights), specimen.Model.HighRegime ?? 1);
        var regimes = specimen.Model.Simulate(seed: 3, markov: true).Select(draw => draw.Regime);
        List<(double Sum, bool WasHigh, double High, TailRisk Lower, TailRisk Upper)> outcomes = [];

        foreach (var stretch in specimen.Draw(Steps * (stretches + 1), seed: 3).Zip(regimes).Chunk(Steps))
        {
            if (filter.IsReady && filter.ForecastHorizon(Steps) is var forecast)
            {
                outcomes.Add(
                    (
                        stretch.Sum(step => step.First.Return),
                        stretch.Any(step => step.Second == high),
                        forecast.HighProbability,
                        forecast.ForecastTailRisk(Level),
                        forecast.ForecastTailRisk(Level, Tail.Upper)
                    )
                );
            }

            Array.ForEach(stretch, step => filter.Update(step.First));
        }

        AssertMeanZero(outcomes.Select(outcome => (outcome.WasHigh ? 1 : 0) - outcome.High));
        AssertMeanZero(outcomes.Select(outcome => (outcome.Sum < outcome.Lower.ValueAtRisk ? 1 : 0) - Level));
        AssertMeanZero(outcomes.Select(outcome => (outcome.Sum > outcome.Upper.ValueAtRisk ? 1 : 0) - Level));
        AssertMeanZero(
            outcomes
                .Where(outcome => outcome.Sum < outcome.Lower.ValueAtRisk)
                .Select(outcome => outcome.Sum - outcome.Lower.ConditionalTailExpectation)
        );
        AssertMeanZero(
            outcomes
                .Where(outcome => outcome.Sum > outcome.Upper.ValueAtRisk)
                .Select(outcome => outcome.Sum - outcome.Upper.ConditionalTailExpectation)
        );
    }

    [Theory]
    [InlineData("latent")]
    [InlineData("graded")]
    public void From_the_stationary_start_the_figures_are_those_of_independent_series(string name)
    {
        var model = Zoo.All[name].Model;
        var series = Enumerable
            .Range(1, 200_000)
            .Select(seed => model.Simulate(seed, markov: true).Take(10).ToArray())
            .Select(path => (Sum: path.Sum(draw => draw.Value), WasHigh: path.Any(draw => draw.Regime == 1)))
            .ToList();
        double[] worst = [.. series.Select(path => path.Sum).Order().Take(series.Count / 100)];

        var forecast = model.CreateFilter().ForecastHorizon(10);

        Assert.Equal(series.Average(path => path.WasHigh ? 1 : 0), forecast.HighProbability, 0.006);
        Assert.Equal(1, forecast.ForecastTailRisk().ValueAtRisk / worst[^1], 0.025);
        Assert.Equal(1, forecast.ForecastTailRisk().ConditionalTailExpectation / worst.Average(), 0.025);
    }

    [Theory]
    [MemberData(nameof(Zoo.Names), MemberType = typeof(Zoo))]
    public void A_forecast_depends_on_the_state_alone_and_not_on_earlier_forecasts(string name)
    {
        var (busy, fresh) = (Zoo.All[name].Model.CreateFilter(), Zoo.All[name].Model.CreateFilter());
        foreach (var observation in Zoo.All[name].Draw(8, seed: 1))
        {
            busy.Update(observation);
            busy.ForecastHorizon(3);
        }

        fresh.Restore(busy.Save());

        Assert.Equal(busy.ForecastHorizon(3).ForecastTailRisk(), fresh.ForecastHorizon(3).ForecastTailRisk());
    }

    [Fact]
    public void A_scale_that_is_tiny_beside_the_mean_gives_the_summed_mean()
    {
        var filter = new GradedModel(
            mean: 0.001,
            level: -30,
            slope: 0.08,
            null,
            null,
            new(0.98, 1),
            rho: -0.5
        ).CreateFilter();
        filter.Update(0.01);

        Assert.Equal(0.002, filter.ForecastHorizon(2).ForecastTailRisk().ConditionalTailExpectation, 1e-9);
    }

    /// <summary>In batches, since the regime is never seen and so neighbouring errors are correlated.</summary>
    private static void AssertMeanZero(IEnumerable<double> errors)
    {
        var sums = errors.Chunk(Math.Max(1, errors.Count() / 100)).Select(batch => batch.Sum()).ToList();
        Assert.Equal(0, sums.Mean(), 3.5 * sums.StandardDeviation() / Math.Sqrt(sums.Count));
    }
}
