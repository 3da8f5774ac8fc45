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

    public static TheoryData<string> Lone =>
        [.. Zoo.All.Where(entry => entry.Value.Basket is null && entry.Key != "blend").Select(entry => entry.Key)];

    [Fact]
    public void The_tests_have_a_model_of_every_family() =>
        Assert.Equal(
            ModelFamilies.Names.Order(),
            Zoo.All.Values.Select(specimen => specimen.Model.Family).Distinct().Order()
        );

    [Theory]
    [MemberData(nameof(Zoo.WithOneLikelihood), MemberType = typeof(Zoo))]
    public void A_long_simulated_series_gives_back_its_parameters(string name)
    {
        var specimen = Zoo.All[name];
        var truth = JsonNumbers.Of(specimen.Model.Describe()).ToDictionary();

        var fit = ModelFamilies.Fit(specimen.Draw(6000, seed: 5), specimen.Options);

        Assert.True(fit.Converged);
        Assert.Empty(fit.Warnings);
        Assert.All(fit.Estimates, estimate =>
            Assert.Equal(truth[estimate.Name], estimate.Value, 3.5 * estimate.StandardError!.Value)
        );
        Assert.InRange(
            fit.LogLikelihood - specimen.Model.LogLikelihood(specimen.Draw(6000, seed: 5)),
            -1,
            fit.FreeParameters + 5
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_filter_restored_under_parameters_that_were_read_back_continues_bit_for_bit(string name)
    {
        var specimen = Zoo.All[name];
        var original = specimen.Model.CreateFilter();
        foreach (var observation in specimen.Draw(20, seed: 1))
        {
            var restored = ModelFamilies
                .Parse(JsonElement.Parse(specimen.Model.ToJson().ToJsonString()))
                .CreateFilter();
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
        var (fractions, percent) = (specimen.Model.CreateFilter(), specimen.Model.Rescale(100).CreateFilter());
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
    public void Every_figure_is_finite_and_coherent_for_any_return(string name) =>
        Cases
            .AnyReturn.Array[5]
            .Array[12]
            .ForAll(15, rows =>
            {
                var model = Zoo.All[name].Model;
                var filter = model.CreateFilter();
                Observation[] observations =
                [
                    .. rows.Select(row => new Observation(default, row[0])
                    {
                        Members = row[..model.SeriesCount],
                        Factors = row[^model.FactorCount..],
                    }),
                ];
                foreach (var observation in observations)
                {
                    Assert.All([filter.Update(observation), .. FiguresOf(filter)], figure =>
                        Assert.True(double.IsFinite(figure))
                    );
                    Assert.All(
                        [
                            filter.Probabilities.ToArray(),
                            filter.NextProbabilities.ToArray(),
                            .. filter.Transition.ToArray().Chunk(model.RegimeCount),
                        ],
                        AssertDistribution
                    );
                    Assert.True(
                        filter.ForecastTailRisk() is var risk && risk.ConditionalTailExpectation <= risk.ValueAtRisk
                    );
                }

                Assert.All(new ParameterSet(model).Smooth(observations).Skip(model.Lags), hindsight =>
                    AssertDistribution(hindsight!.Probabilities)
                );
            });

    [Theory]
    [MemberData(nameof(Lone))]
    public void The_risk_figures_are_those_of_the_density_that_the_likelihood_uses(string name)
    {
        var (filter, probe) = (Zoo.All[name].Model.CreateFilter(), Zoo.All[name].Model.CreateFilter());
        Array.ForEach(Zoo.All[name].Draw(30, seed: 3), observation => filter.Update(observation));
        double Between(double from, double to, int power) =>
            Enumerable
                .Range(0, 200)
                .Sum(piece =>
                    Integrate.GaussLegendre(
                        x =>
                        {
                            probe.Restore(filter.Save());
                            return Math.Pow(0.01 * Math.Sinh(x), power)
                                * Math.Exp(probe.Update(0.01 * Math.Sinh(x)))
                                * 0.01
                                * Math.Cosh(x);
                        },
                        double.Lerp(Math.Asinh(100 * from), Math.Asinh(100 * to), piece / 200.0),
                        double.Lerp(Math.Asinh(100 * from), Math.Asinh(100 * to), (piece + 1) / 200.0),
                        5
                    )
                );

        var (lower, upper) = (filter.ForecastTailRisk(0.01), filter.ForecastTailRisk(0.025, Tail.Upper));

        Assert.Equal(0.01, Between(-50, lower.ValueAtRisk, 0), 1e-8);
        Assert.Equal(Between(-50, lower.ValueAtRisk, 1) / 0.01, lower.ConditionalTailExpectation, 1e-7);
        Assert.Equal(0.025, Between(upper.ValueAtRisk, 50, 0), 1e-8);
        Assert.Equal(Between(upper.ValueAtRisk, 50, 1) / 0.025, upper.ConditionalTailExpectation, 1e-7);
        Assert.Equal(Math.Sqrt(Between(-50, 50, 2) - Math.Pow(Between(-50, 50, 1), 2)), filter.NextVolatility, 1e-7);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_portfolios_var_is_breached_as_often_as_its_level_says(string name)
    {
        var specimen = Zoo.All[name];
        var filter = specimen.Model.CreateFilter(specimen.Basket?.Weights);

        var breaches = specimen
            .Draw(10_000, seed: 4)
            .Count(observation =>
            {
                var isBreach = observation.Return < filter.ForecastTailRisk(0.1).ValueAtRisk;
                filter.Update(observation);
                return isBreach;
            });

        // Three and a half standard deviations.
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
        var batches = model
            .Simulate(seed: 6, markov: true)
            .Take(400_000)
            .Select(draw => draw.Observation.Members is [var first, ..] ? first : draw.Value)
            .Chunk(10_000)
            .ToList();
        var moments = model.Moments().Series[0];
        var (mean, deviation) = (moments.Mean!.Value, Math.Sqrt(moments.Variance!.Value));

        Assert.All(((double[])[0, 1, moments.Skewness!.Value, moments.Kurtosis!.Value]).Index(), moment =>
        {
            var byBatch = SeriesMoments.Of(
                batches.Select(batch => batch.Average(value => Math.Pow((value - mean) / deviation, moment.Index + 1)))
            );
            Assert.Equal(moment.Item, byBatch.Mean!.Value, 3.5 * Math.Sqrt(byBatch.Variance!.Value / batches.Count));
        });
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
