using System.Text.Json;

namespace RegimeMonitor.Models.Tests;

public class SpecTests
{
    private static readonly Observation[] Rows = Zoo.All["n-state"].Draw(400, seed: 1);

    [Fact]
    public void Forbidden_transitions_are_zero_and_shared_elements_are_equal()
    {
        var fit = Fit("""{"forbidden":[[0,2],[2,0]],"shared":[["scale[1]","scale[2]"]]}""");

        var transition = fit.Model.CreateFilter().Transition;
        var scale = fit.Model.ToJson()["scale"]!;
        Assert.Equal(0, transition[2]);
        Assert.Equal(0, transition[6]);
        Assert.Equal((double)scale[1]!, (double)scale[2]!);

        // There are three means, two scales and four transitions.
        Assert.Equal(3 + 2 + 4, fit.FreeParameters);
    }

    [Fact]
    public void A_break_moves_only_what_it_names_and_from_its_date_on()
    {
        static double ShiftedNoise(int t) => new Random(t).NextDouble() - 0.5 + (t >= 400 ? 3 : 0);

        var dated = Zoo.All["latent-unit-root"].Draw(800, seed: 2);
        Observation[] shifted = [.. dated.Select((row, t) => row with { Return = ShiftedNoise(t) })];
        var options = new FitOptions
        {
            Family = "n-state",
            Regimes = 1,
            Spec = Parse($$"""{"breaks":[{"from":"{{shifted[400].Time:yyyy-MM-dd}}","in":["mean"]}]}"""),
        };

        var json = ModelFamilies.Fit(shifted, options).Model.ToJson();

        Assert.Equal(shifted[..400].Average(row => row.Return), (double)json["mean"]![0]!, 1e-4);
        Assert.Equal(shifted[400..].Average(row => row.Return), (double)json["breaks"]![0]!["mean"]![0]!, 1e-4);
        Assert.Null(json["breaks"]![0]!["scale"]);
    }

    [Fact]
    public void A_break_that_the_window_has_passed_is_left_out_with_a_warning()
    {
        var fit = Fit("""{"breaks":[{"from":"1900-01-01","in":["scale"]}]}""");

        Assert.Null(fit.Model.ToJson()["breaks"]);
        Assert.Contains("the break at 1900-01-01 is outside the sample, and is left out", fit.Warnings);
    }

    [Theory]
    [InlineData("""{"forbiden":[]}""", "'forbiden' is not a member of the spec")]
    [InlineData("""{"forbidden":[[0,3]]}""", "the regimes are 0 to 2")]
    [InlineData("""{"forbidden":[[0,2],[1,2]]}""", "no way from regime 0 to regime 2")]
    [InlineData("""{"shared":["sigma"]}""", "the spec names 'sigma'")]
    [InlineData("""{"shared":[["mean[0]","scale[1]"]]}""", "several elements of one parameter")]
    [InlineData("""{"breaks":[{"from":"1984Q1","in":["scale"]}]}""", "must be a date")]
    [InlineData("""{"covariates":["VIX"]}""", "'VIX' is not among the factors")]
    public void A_wrong_spec_is_named(string spec, string cause)
    {
        var error = Assert.Throws<ModelException>(() => Fit(spec));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    private static ModelSpec Parse(string spec) => ModelSpec.Parse(JsonElement.Parse(spec));

    private static ModelFit Fit(string spec)
    {
        var options = new FitOptions
        {
            Family = "n-state",
            Regimes = 3,
            Mean = Mean.ByRegime,
            Endogeneity = Endogeneity.None,
            Spec = Parse(spec),
        };
        return ModelFamilies.Fit(Rows, options);
    }
}
