using System.Text.Json;
using CsCheck;
using MathNet.Numerics;
using RegimeMonitor.Models.Json;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Models.Tests;

/// <summary>What every family owes to the commands and stages.</summary>
public class EveryFamilyTests
{
    public static TheoryData<string> Names => Zoo.Names;

    /// <summary>The models of a lone series whose risk figures come from one density, which a blend's do not.</summary>
    public static TheoryData<string> Lone =>
        [.. Zoo.All.Keys.Where(name => Zoo.All[name].Basket is null && !Zoo.Blends.Contains(name))];

    [Fact]
    public void The_tests_have_a_model_of_every_family()
    {
        var tested = Zoo.All.Values.Select(specimen => specimen.Model.Family).Distinct();

        Assert.Equal(ModelFamilies.Names.Order(), tested.Order());
    }

    [Theory]
    [MemberData(nameof(Zoo.WithOneLikelihood), MemberType = typeof(Zoo))]
    public void A_long_simulated_series_gives_back_its_parameters(string name)
    {
        var specimen = Zoo.All[name];
        var truth = JsonNumbers.Of(specimen.Model.Describe()).ToDictionary();
        var observations = specimen.Draw(6000, seed: 5);

        var fit = ModelFamilies.Fit(observations, specimen.Options);

        Assert.True(fit.Converged);
        Assert.Empty(fit.Warnings);
        Assert.All(fit.Estimates, estimate =>
            Assert.Equal(truth[estimate.Name], estimate.Value, 3.5 * estimate.StandardError!.Value)
        );
        var gainOverTruth = fit.LogLikelihood - specimen.Model.LogLikelihood(observations);
        Assert.InRange(gainOverTruth, -1, fit.FreeParameters + 5);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_filter_restored_under_parameters_that_were_read_back_continues_bit_for_bit(string name)
    {
        var specimen = Zoo.All[name];
        var original = specimen.Model.CreateFilter();
        foreach (var observation in specimen.Draw(20, seed: 1))
        {
            var written = JsonElement.Parse(specimen.Model.ToJson().ToJsonString());
            var restored = ModelFamilies.Parse(written).CreateFilter();
            restored.Restore(original.Save());

            Assert.Equal(original.ForecastTailRisk(), restored.ForecastTailRisk());
            Assert.Equal(original.Update(observation), restored.Update(observation));
            Assert.Equal(FiguresOf(original), FiguresOf(restored));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_unit_changes_only_the_risk_figures(string name)
    {
        var specimen = Zoo.All[name];
        var fractions = specimen.Model.CreateFilter();
        var percent = specimen.Model.Rescale(100).CreateFilter();
        foreach (var observation in specimen.Draw(50, seed: 2))
        {
            fractions.Update(observation);
            percent.Update(observation.DividedBy(0.01));
        }

        Assert.Equal(fractions.NextProbabilities.ToArray(), percent.NextProbabilities.ToArray(), Near.Within(1e-9));
        Assert.Equal(
            100 * fractions.ForecastTailRisk().ConditionalTailExpectation,
            percent.ForecastTailRisk().ConditionalTailExpectation,
            1e-8
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_figure_is_finite_and_coherent_for_any_return(string name)
    {
        var model = Zoo.All[name].Model;
        Observation ToObservation(double[] row) =>
            new(Time: default, Return: row[0])
            {
                Range = row[1],
                Members = row[..model.SeriesCount],
                Factors = row[^model.FactorCount..],
            };

        var twelveRowsOfFive = Cases.AnyReturn.Array[5].Array[12];
        twelveRowsOfFive.ForAll(15, rows =>
        {
            var observations = Array.ConvertAll(rows, ToObservation);
            var filter = model.CreateFilter();
            foreach (var observation in observations)
            {
                Assert.True(double.IsFinite(filter.Update(observation)));
                AssertCoherent(filter, model.RegimeCount);
            }

            var smoothed = new ParameterSet(model).Smooth(observations).Skip(model.Lags);
            Assert.All(smoothed, hindsight => AssertDistribution(hindsight!.Probabilities));
        });
    }

    [Theory]
    [MemberData(nameof(Lone))]
    public void The_risk_figures_are_those_of_the_density_that_the_likelihood_uses(string name)
    {
        var specimen = Zoo.All[name];
        var filter = specimen.Model.CreateFilter();
        foreach (var observation in specimen.Draw(30, seed: 3))
        {
            filter.Update(observation);
        }

        var probe = specimen.Model.CreateFilter();
        double Density(double value)
        {
            probe.Restore(filter.Save());
            return Math.Exp(probe.Update(value));
        }

        double Moment(int power, double from = -50, double to = 50) =>
            IntegrateOverReturns(value => Math.Pow(value, power) * Density(value), from, to);

        var lower = filter.ForecastTailRisk(0.01);
        var upper = filter.ForecastTailRisk(0.025, Tail.Upper);

        Assert.Equal(0.01, Moment(0, to: lower.ValueAtRisk), 1e-8);
        Assert.Equal(Moment(1, to: lower.ValueAtRisk) / 0.01, lower.ConditionalTailExpectation, 1e-7);
        Assert.Equal(0.025, Moment(0, from: upper.ValueAtRisk), 1e-8);
        Assert.Equal(Moment(1, from: upper.ValueAtRisk) / 0.025, upper.ConditionalTailExpectation, 1e-7);
        Assert.Equal(Math.Sqrt(Moment(2) - Math.Pow(Moment(1), 2)), filter.NextVolatility, 1e-7);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_portfolios_var_is_breached_as_often_as_its_level_says(string name)
    {
        var specimen = Zoo.All[name];
        var filter = specimen.Model.CreateFilter(specimen.Basket?.Weights);

        var breaches = 0;
        foreach (var observation in specimen.Draw(10_000, seed: 4))
        {
            if (observation.Return < filter.ForecastTailRisk(0.1).ValueAtRisk)
            {
                breaches++;
            }

            filter.Update(observation);
        }

        // The bounds lie three and a half standard deviations from the 1,000 breaches that are expected.
        Assert.InRange(breaches, 895, 1105);
    }

    [Theory]
    [InlineData("latent-skewed")]
    [InlineData("latent-regression")]
    [InlineData("graded")]
    [InlineData("panel")]
    [InlineData("n-state")]
    [InlineData("msvar")]
    public void The_moments_are_those_of_a_long_simulation(string name)
    {
        var model = Zoo.All[name].Model;
        var draws = model.Simulate(seed: 6, markov: true).Take(400_000);
        var firstSeries = draws.Select(draw => draw.Observation.Members is [var first, ..] ? first : draw.Value);
        var batches = firstSeries.Chunk(10_000).ToList();

        var moments = model.Moments().Series[0];

        double Standardise(double value) => (value - moments.Mean!.Value) / Math.Sqrt(moments.Variance!.Value);

        void AssertStandardMoment(int order, double expected)
        {
            // The returns are correlated, so the standard error comes from the spread between long batches.
            double MomentIn(double[] batch) => batch.Average(value => Math.Pow(Standardise(value), order));

            var byBatch = SeriesMoments.Of(batches.Select(MomentIn));
            var standardError = Math.Sqrt(byBatch.Variance!.Value / batches.Count);
            Assert.Equal(expected, byBatch.Mean!.Value, 3.5 * standardError);
        }

        AssertStandardMoment(order: 1, expected: 0);
        AssertStandardMoment(order: 2, expected: 1);
        AssertStandardMoment(order: 3, expected: moments.Skewness!.Value);
        AssertStandardMoment(order: 4, expected: moments.Kurtosis!.Value);
    }

    /// <summary>Integrates in x = asinh(return / 0.01), which spaces the points closely near zero.</summary>
    private static double IntegrateOverReturns(Func<double, double> function, double from, double to)
    {
        const int Pieces = 200;
        double Integrand(double x) => function(0.01 * Math.Sinh(x)) * 0.01 * Math.Cosh(x);
        double Edge(int piece) => double.Lerp(Math.Asinh(100 * from), Math.Asinh(100 * to), (double)piece / Pieces);

        return Enumerable
            .Range(0, Pieces)
            .Sum(piece => Integrate.GaussLegendre(Integrand, Edge(piece), Edge(piece + 1), order: 5));
    }

    private static void AssertCoherent(RegimeFilter filter, int regimes)
    {
        Assert.All(FiguresOf(filter), figure => Assert.True(double.IsFinite(figure)));
        AssertDistribution(filter.Probabilities.ToArray());
        AssertDistribution(filter.NextProbabilities.ToArray());
        Assert.All(filter.Transition.ToArray().Chunk(regimes), AssertDistribution);

        var risk = filter.ForecastTailRisk();
        Assert.True(risk.ConditionalTailExpectation <= risk.ValueAtRisk);
    }

    private static double[] FiguresOf(RegimeFilter filter) =>
        [
            .. filter.Probabilities,
            .. filter.NextProbabilities,
            .. filter.Transition,
            filter.Latent ?? 0,
            filter.NextVolatility,
            filter.ForecastTailRisk().ValueAtRisk,
            filter.ForecastTailRisk().ConditionalTailExpectation,
        ];

    private static void AssertDistribution(double[] probabilities)
    {
        Assert.All(probabilities, probability => Assert.InRange(probability, 0, 1));
        Assert.Equal(1, probabilities.Sum(), 1e-12);
    }
}
