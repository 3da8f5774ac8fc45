using MathNet.Numerics.Statistics;
using RegimeMonitor.Models.Graded;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Tests;

public class HorizonTests
{
    private const int Steps = 3;
    private const double Level = 0.1;

    /// <summary>
    /// The truth is one long series of the model, cut into stretches. Each forecast starts from whatever state its
    /// stretch begins in, and its paths come from other code than the series does.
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
        var outcomes = ForecastEachStretch(Zoo.All[name], stretches);

        AssertMeanZero(outcomes.Select(outcome => (outcome.WasHigh ? 1 : 0) - outcome.HighProbability));
        AssertMeanZero(outcomes.Select(outcome => (outcome.BreachesLower ? 1 : 0) - Level));
        AssertMeanZero(outcomes.Select(outcome => (outcome.BreachesUpper ? 1 : 0) - Level));

        var losses = outcomes.Where(outcome => outcome.BreachesLower);
        var gains = outcomes.Where(outcome => outcome.BreachesUpper);
        AssertMeanZero(losses.Select(outcome => outcome.Sum - outcome.Lower.ConditionalTailExpectation));
        AssertMeanZero(gains.Select(outcome => outcome.Sum - outcome.Upper.ConditionalTailExpectation));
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
        var busy = Zoo.All[name].Model.CreateFilter();
        var fresh = Zoo.All[name].Model.CreateFilter();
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
        var factor = new Factor(0.98, 1);
        var model = new GradedModel(mean: 0.001, level: -30, slope: 0.08, nu: null, skew: null, factor, rho: -0.5);
        var filter = model.CreateFilter();
        filter.Update(0.01);

        Assert.Equal(0.002, filter.ForecastHorizon(2).ForecastTailRisk().ConditionalTailExpectation, 1e-9);
    }

    private static List<Outcome> ForecastEachStretch(Specimen specimen, int stretches)
    {
        var filter = specimen.Model.CreateFilter(specimen.Basket?.Weights);
        var highRegime = specimen.Model.HighRegime ?? 1;

        // The same seed gives the same series, so these are the regimes of these observations.
        var observations = specimen.Draw(Steps * (stretches + 1), seed: 3);
        var regimes = specimen.Model.Simulate(seed: 3, markov: true).Select(draw => draw.Regime);

        var outcomes = new List<Outcome>();
        foreach (var (stretch, regimesInStretch) in observations.Chunk(Steps).Zip(regimes.Chunk(Steps)))
        {
            if (filter.IsReady)
            {
                var forecast = filter.ForecastHorizon(Steps);
                var outcome = new Outcome(
                    Sum: stretch.Sum(observation => observation.Return),
                    WasHigh: regimesInStretch.Contains(highRegime),
                    forecast.HighProbability,
                    Lower: forecast.ForecastTailRisk(Level),
                    Upper: forecast.ForecastTailRisk(Level, Tail.Upper)
                );
                outcomes.Add(outcome);
            }

            foreach (var observation in stretch)
            {
                filter.Update(observation);
            }
        }

        return outcomes;
    }

    /// <summary>
    /// Allows three and a half standard errors. They come from batches, since the regime is never seen and so
    /// neighbouring errors are correlated.
    /// </summary>
    private static void AssertMeanZero(IEnumerable<double> errors)
    {
        var sums = errors.Chunk(Math.Max(1, errors.Count() / 100)).Select(batch => batch.Sum()).ToList();
        Assert.Equal(0, sums.Mean(), 3.5 * sums.StandardDeviation() / Math.Sqrt(sums.Count));
    }

    /// <summary>What happened in one stretch, and what was forecast for it.</summary>
    private sealed record Outcome(double Sum, bool WasHigh, double HighProbability, TailRisk Lower, TailRisk Upper)
    {
        public bool BreachesLower => Sum < Lower.ValueAtRisk;

        public bool BreachesUpper => Sum > Upper.ValueAtRisk;
    }
}
