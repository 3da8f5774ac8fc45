using System.Text.Json;
using System.Text.Json.Nodes;

namespace RegimeMonitor.EndToEnd.Tests;

/// <summary>The papers' applications. The figures are an independent implementation's, on the same files.</summary>
public sealed class PaperTests
{
    private static readonly string[] ReturnsInPercent = Cli.Words("--values returns --input-unit percent");

    private static string Factors => Repository.MarketData("F-F_Research_Data_Factors.CSV");

    [Fact]
    public void On_the_sp500_the_likelihood_ratios_for_no_endogeneity_are_the_published_ones()
    {
        var file = Repository.MarketData("sp500-daily.csv");

        var comparison = Cli.Json("compare", file, "--to", "2006-12-29", "--percent");

        var withNormalErrors = TestOf(comparison, "2 regimes, normal, none", "2 regimes, normal, constant");
        var withTErrors = TestOf(comparison, "2 regimes, t, none", "2 regimes, t, constant");
        var ofOneRegime = TestOf(comparison, "1 regime, t", "2 regimes, t, none");
        Assert.Equal(59.6, (double)withNormalErrors["likelihoodRatio"]!, 0.05);
        Assert.Equal(46.2, (double)withTErrors["likelihoodRatio"]!, 0.05);
        Assert.Null(ofOneRegime["pValue"]);
    }

    [Theory]
    [InlineData("none", -313.438, new[] { 0.891, -0.455, 1.708 }, 0.560)]
    [InlineData("constant", -308.665, new[] { 1.000, -0.366, 2.214 }, 0.349)]
    public void The_business_cycle_in_us_gdp_is_the_published_one(
        string endogeneity,
        double logLikelihood,
        double[] means,
        double recoveryAfterBreak
    )
    {
        var fit = Cli.Json([
            "fit",
            Repository.MarketData("us-real-gdp.csv"),
            .. Cli.Words("--from 1949-01-01 --to 2014-06-30 --percent"),
            .. Cli.Words($"--model n-state --regimes 3 --mean by-regime --endogeneity {endogeneity}"),
            "--spec",
            Example("business-cycle"),
            "--initial",
            Example("business-cycle-start"),
        ]);

        var parameters = fit["parameters"]!;
        Assert.Equal(logLikelihood, fit.LogLikelihood(), 0.01);
        Assert.Equal(means, parameters["mean"].Deserialize<double[]>()!, Near.Within(0.005));
        Assert.Equal(recoveryAfterBreak, (double)parameters["breaks"]![0]!["mean"]![2]!, 0.005);
        Schemas.Check("fit", [fit.ToJsonString()]);
    }

    [Theory]
    [InlineData("none", -506.58)]
    [InlineData("constant", -505.03)]
    public void Volatility_feedback_reaches_its_known_likelihood(string endogeneity, double annualised)
    {
        string[] command =
        [
            "fit",
            Factors,
            .. ReturnsInPercent,
            .. Cli.Words("--column Mkt-RF --from 1952-01-01 --to 2013-12-31"),
            .. Cli.Words($"--model feedback --regimes 3 --endogeneity {endogeneity}"),
        ];

        var fromExample = Cli.Json([.. command, "--initial", Example("feedback-start")]);
        var fromScratch = Cli.Json(command);

        // The known figure is for returns that are multiplied by 12, which divides each month's density by 12.
        const int Months = 744;
        var expected = annualised + Months * Math.Log(12);
        Assert.Equal(expected, fromExample.LogLikelihood(), 0.01);
        Assert.InRange(fromScratch.LogLikelihood(), expected - 0.01, expected + 10);
    }

    [Theory]
    [InlineData(-3387.84)]
    [InlineData(-3244.65, "--risk-free", "RF")]
    public void The_three_portfolios_reach_their_known_likelihood(double known, params string[] flags)
    {
        var fit = FitPanel(["Lo 30", "Med 40", "Hi 30"], flags);

        Assert.InRange(fit.LogLikelihood(), known - 0.01, known + 10);
        Schemas.Check("fit", [fit.ToJsonString()]);
    }

    [Fact]
    public void The_ten_deciles_converge()
    {
        var innerDeciles = Enumerable.Range(2, 8).Select(decile => $"Dec {decile}");

        var fit = FitPanel(["Lo 10", .. innerDeciles, "Hi 10"]);

        Assert.True((bool)fit["fit"]!["converged"]!);
    }

    [Fact]
    public void Moments_prints_the_reference_values()
    {
        var file = Repository.Reference("moments-bivariate.json");
        var expected = JsonNode.Parse(File.ReadAllText(file))!["expected"]!;

        var moments = Cli.Json("moments", "--parameters", file);

        Assert.Equal(KurtosisOf(expected), KurtosisOf(moments), Near.Within(1e-9));
    }

    [Fact]
    public void Smoothing_is_marked_as_hindsight_and_ends_where_the_filter_does()
    {
        var ticks = Cli.Run("simulate", "--count", "50").Output;

        using var run = new Cli(["filter", "-", "--parameters", Market.Parameters, "--smooth"], input: ticks);

        var last = JsonNode.Parse(run.Succeeds().Lines[^1])!;
        Assert.Contains("hindsight", run.Errors, StringComparison.Ordinal);
        Assert.Equal((double)last["high"]!, (double)last["smoothed"]![1]!, 1e-12);
        Schemas.Check("state", run.Lines);
    }

    private static string Example(string name) => Path.Combine(Repository.Root, "docs", "examples", $"{name}.json");

    private static double[] KurtosisOf(JsonNode moments) => moments["kurtosis"].Deserialize<double[]>()!;

    private static JsonNode TestOf(JsonNode comparison, string restricted, string unrestricted)
    {
        var tests = comparison["tests"].Items();
        return tests.Single(test => $"{test["restricted"]}" == restricted && $"{test["unrestricted"]}" == unrestricted);
    }

    private static JsonNode FitPanel(string[] portfolios, params string[] flags) =>
        Cli.Json([
            "fit",
            Repository.MarketData("Portfolios_Formed_on_BE-ME.CSV"),
            .. portfolios.SelectMany(portfolio => new[] { "--column", portfolio }),
            .. ReturnsInPercent,
            .. Cli.Words("--model panel --factor Mkt-RF --percent --from 1963-07-01 --to 2022-06-30"),
            "--factors",
            Factors,
            .. flags,
        ]);
}
