using System.Text.Json.Nodes;

namespace RegimeMonitor.EndToEnd.Tests;

public sealed class FitCommandTests
{
    private static string[] FitOfSp500 => ["fit", Repository.MarketData("sp500-daily.csv"), "--to", "2006-12-29"];

    [Theory]
    [InlineData("normal", "none", -26_558.609)]
    [InlineData("normal", "constant", -26_528.816)]
    [InlineData("normal", "by-regime", -26_528.099)]
    [InlineData("t", "none", -26_024.093)]
    [InlineData("t", "by-regime", -26_000.923)]
    public void Each_variant_reaches_its_known_likelihood_on_the_sp500(
        string errors,
        string endogeneity,
        double expected
    )
    {
        var fit = Cli.Json([.. FitOfSp500, "--percent", "--errors", errors, "--endogeneity", endogeneity]);

        Assert.Equal(expected, fit.LogLikelihood(), 0.01);
    }

    [Fact]
    public void Compare_says_when_a_sample_is_too_short_for_its_p_values()
    {
        using var files = new Scratch();
        var ticks = files.Write("short.jsonl", Cli.Run("simulate", "--count", "300").Output);

        var run = Cli.Run("compare", ticks, "--errors", "normal", "--endogeneity", "constant", "--json");

        var endogeneity = JsonNode.Parse(run.Output)!["tests"].Items().Last();
        Assert.Equal("the test needs about 900 returns, and there are 300", (string?)endogeneity["caution"]);
        Assert.Matches("cannot be trusted.*Pass --bootstrap", run.Errors);
    }

    [Fact]
    public void The_default_fit_gives_the_published_estimates_in_either_unit()
    {
        // Each of the 19,836 densities is a hundred times as large for a return that is written as a fraction.
        const double ChangeOfUnit = 91_348.156;

        var percent = Cli.Json([.. FitOfSp500, "--percent"]);
        var fraction = Cli.Json(FitOfSp500);

        Assert.Equal(-26_000.989, percent.LogLikelihood(), 0.01);
        Assert.Equal(-26_000.989 + ChangeOfUnit, fraction.LogLikelihood(), 0.01);
        AssertPublishedEstimates(percent["parameters"]!, onePercent: 1);
        AssertPublishedEstimates(fraction["parameters"]!, onePercent: 0.01);
    }

    [Fact]
    public void The_filters_log_densities_sum_to_the_likelihood_of_a_fit_made_in_percent()
    {
        using var scratch = new Scratch();
        var ticks = scratch.Write("sim.jsonl", Cli.Run("simulate", "--count", "1500", "--seed", "3").Output);

        var fit = Cli.Json("fit", ticks, "--percent", "--out", scratch["fit.json"]);
        var states = Cli.Run("filter", ticks, "--parameters", scratch["fit.json"]).Lines;

        var sumOfLogDensities = states.Sum(state => (double)JsonNode.Parse(state)!["logDensity"]!);
        Assert.Equal(fit.LogLikelihood() + 1500 * Math.Log(100), sumOfLogDensities, 1e-6);
        Schemas.Check("fit", [fit.ToJsonString()]);
        Schemas.Check("state", states.Take(50));
        Schemas.Check("tick", Cli.Run("returns", ticks).Lines.Take(50));
    }

    private static void AssertPublishedEstimates(JsonNode parameters, double onePercent)
    {
        Assert.Equal(0.57689, (double)parameters["scale"]![0]! / onePercent, 1e-4);
        Assert.Equal(1.37569, (double)parameters["scale"]![1]! / onePercent, 1e-4);
        Assert.Equal(6.190, (double)parameters["nu"]![0]!, 2e-3);
        Assert.Equal(3.719, (double)parameters["nu"]![1]!, 2e-3);
        Assert.Equal(0.99947, (double)parameters["alpha"]!, 1e-5);
        Assert.Equal(19.772, (double)parameters["tau"]!, 0.01);
        Assert.Equal(-0.9829, (double)parameters["rho"]![0]!, 2e-4);
    }
}
