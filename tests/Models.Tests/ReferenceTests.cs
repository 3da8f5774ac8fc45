using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using RegimeMonitor.Models.LatentFactor;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Models.Tests;

/// <summary>The files in tests/reference hold the figures of an independent implementation.</summary>
public class ReferenceTests
{
    [Theory]
    [InlineData("latent-normal.json")]
    [InlineData("latent-student.json")]
    [InlineData("latent-by-regime.json")]
    public void The_filter_gives_the_reference_values(string file)
    {
        var (model, observations, expected) = Load(file);
        var filter = model.CreateFilter();
        var logLikelihood = 0.0;

        foreach (var (t, observation) in observations.Index())
        {
            double Expected(string name) => (double)expected[name]![t]!;

            logLikelihood += filter.Update(observation);
            Assert.Equal(Expected("high"), filter.HighProbability, 1e-7);
            Assert.Equal(Expected("latent"), filter.Latent!.Value, 1e-5);
            Assert.Equal(Expected("lowToHigh"), filter.Transition[1], 1e-7);
            Assert.Equal(Expected("highToLow"), filter.Transition[2], 1e-7);
            Assert.Equal(Expected("nextHigh"), filter.NextHighProbability, 1e-7);
            Assert.Equal(Expected("valueAtRisk"), filter.ForecastTailRisk().ValueAtRisk, 1e-7);
            Assert.Equal(Expected("cte"), filter.ForecastTailRisk().ConditionalTailExpectation, 1e-7);
        }

        Assert.Equal((double)expected["logLikelihood"]!, logLikelihood, 1e-6);
    }

    [Theory]
    [InlineData("mean-switching.json")]
    [InlineData("panel.json")]
    public void A_filter_with_lags_or_members_gives_the_reference_values(string file)
    {
        var (model, observations, expected) = Load(file);
        var filter = model.CreateFilter();
        var logLikelihood = 0.0;

        foreach (var (t, observation) in observations.Index())
        {
            logLikelihood += filter.Update(observation);
            if (t >= model.Lags)
            {
                Assert.Equal((double)expected["high"]![t - model.Lags]!, filter.HighProbability, 1e-7);
            }

            if (expected["latent"] is { } latent)
            {
                Assert.Equal((double)latent[t]!, filter.Latent!.Value, 1e-5);
            }
        }

        Assert.Equal((double)expected["logLikelihood"]!, logLikelihood, 1e-6);
    }

    [Theory]
    [InlineData("graded.json")]
    [InlineData("realized.json")]
    public void A_filter_on_a_grid_gives_the_reference_values(string file)
    {
        var (model, observations, expected) = Load(file);
        var filter = model.CreateFilter();
        var logLikelihood = 0.0;

        foreach (var (t, observation) in observations.Index())
        {
            double Expected(string name) => (double)expected[name]![t]!;

            logLikelihood += filter.Update(observation);
            Assert.Equal(Expected("latent"), filter.Latent!.Value, 1e-2);
            Assert.Equal(1, filter.NextVolatility / Expected("volatility"), 1e-4);
            Assert.Equal(1, filter.ForecastTailRisk().ValueAtRisk / Expected("valueAtRisk"), 1e-4);
            Assert.Equal(1, filter.ForecastTailRisk().ConditionalTailExpectation / Expected("cte"), 1e-4);
        }

        Assert.Equal((double)expected["logLikelihood"]!, logLikelihood, 1e-2);
    }

    [Fact]
    public void The_n_state_filter_and_smoother_give_the_reference_values()
    {
        var (model, observations, expected) = Load("n-state.json");
        var filter = model.CreateFilter();
        var smoothed = new ParameterSet(model).Smooth(observations);
        var logLikelihood = 0.0;

        foreach (var (t, observation) in observations.Index())
        {
            logLikelihood += filter.Update(observation);
            Assert.Equal(Numbers(expected["filtered"]![t]), filter.Probabilities.ToArray(), Near.Within(1e-7));
            Assert.Equal(Numbers(expected["smoothed"]![t]), smoothed[t]!.Probabilities, Near.Within(1e-7));
        }

        Assert.Equal((double)expected["logLikelihood"]!, logLikelihood, 1e-6);
        var transition = expected["transition"]!.AsArray().SelectMany(Numbers);
        Assert.Equal(transition, filter.Transition.ToArray(), Near.Within(1e-7));
        Assert.Equal((double)expected["lastValueAtRisk"]!, filter.ForecastTailRisk().ValueAtRisk, 1e-7);
        Assert.Equal((double)expected["lastCte"]!, filter.ForecastTailRisk().ConditionalTailExpectation, 1e-7);
    }

    [Theory]
    [InlineData("moments-3-regimes.json")]
    [InlineData("moments-4-regimes.json")]
    [InlineData("moments-bivariate.json")]
    public void The_moments_equal_the_reference_values(string file)
    {
        var (model, _, expected) = Load(file);

        var moments = model.Moments().Series;

        void AssertMoment(string name, Func<SeriesMoments, double?> moment) =>
            Assert.Equal(Numbers(expected[name]), moments.Select(series => moment(series)!.Value), Near.Within(1e-9));

        AssertMoment("mean", series => series.Mean);
        AssertMoment("variance", series => series.Variance);
        AssertMoment("skewness", series => series.Skewness);
        AssertMoment("kurtosis", series => series.Kurtosis);
    }

    [Fact]
    public void The_closed_form_transitions_equal_the_defining_integral()
    {
        var rows = File.ReadLines(Repository.Reference("transitions.csv"))
            .Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .ToList();

        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            var transition = new FactorTransition(
                from: (int)row[5],
                alpha: row[0],
                tau: row[1],
                priorVariance: row[2],
                shockVariance: row[4]
            );

            var move = transition.Given(shockMean: row[3]);

            Assert.Equal(row[6], move.ToLow, 1e-9);
            Assert.Equal(row[7], move.ToHigh, 1e-9);
            Assert.Equal(row[8], move.MomentLow, 1e-9);
            Assert.Equal(row[9], move.MomentHigh, 1e-9);
        });
    }

    private static double[] Numbers(JsonNode? array) => array?.Deserialize<double[]>() ?? [];

    private static Reference Load(string file)
    {
        var json = JsonNode.Parse(File.ReadAllText(Repository.Reference(file)))!;

        // A basket's returns are rows of members, and a lone series' returns are numbers.
        Observation ToObservation(JsonNode? row, int t) =>
            row is JsonArray
                ? new Observation { Members = Numbers(row), Factors = Numbers(json["factors"]![t]) }
                : new Observation { Return = (double)row!, Range = (double?)json["ranges"]?[t] };

        var model = ModelFamilies.Parse(json["parameters"].Deserialize<JsonElement>());
        var returns = json["returns"]?.AsArray() ?? [];
        return new Reference(model, [.. returns.Select(ToObservation)], json["expected"]!);
    }

    private sealed record Reference(RegimeModel Model, Observation[] Observations, JsonNode Expected);
}
