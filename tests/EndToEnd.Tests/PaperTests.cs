using System.Text.Json;
using System.Text.Json.Nodes;

namespace RegimeMonitor.EndToEnd.Tests;

/// <summary>The papers' applications. The expected figures are from an independent implementation, on the same files.</summary>
public sealed class PaperTests
{
    private static string Factors => Repository.MarketData("F-F_Research_Data_Factors.CSV");

    [Fact]
    public void On_the_sp500_the_likelihood_ratios_for_no_endogeneity_are_the_published_ones()
    {
        var tests = Cli.Json("compare", Repository.MarketData("sp500-daily.csv"), "--to", "2006-12-29", "--percent")[
            "tests"
        ]!.AsArray();
        JsonNode Against(string restricted, string unrestricted) =>
            tests.Single(test =>
                (string)test!["restricted"]! == restricted && (string)test["unrestricted"]! == unrestricted
            )!;

        Assert.Equal(
            59.6,
            (double)Against("2 regimes, normal, none", "2 regimes, normal, constant")["likelihoodRatio"]!,
            0.05
        );
        Assert.Equal(46.2, (double)Against("2 regimes, t, none", "2 regimes, t, constant")["likelihoodRatio"]!, 0.05);
        Assert.Null(Against("1 regime, t", "2 regimes, t, none")["pValue"]);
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
        var fit = Cli.Json(
            "fit",
            Repository.MarketData("us-real-gdp.csv"),
            "--from",
            "1949-01-01",
            "--to",
            "2014-06-30",
            "--percent",
            "--model",
            "n-state",
            "--regimes",
            "3",
            "--mean",
            "by-regime",
            "--endogeneity",
            endogeneity,
            "--spec",
            Example("business-cycle"),
            "--initial",
            Example("business-cycle-start")
        );

        Assert.Equal(logLikelihood, LogLikelihood(fit), 0.01);
        Assert.Equal(means, fit["parameters"]!["mean"].Deserialize<double[]>()!, Near.Within(0.005));
        Assert.Equal(recoveryAfterBreak, (double)fit["parameters"]!["breaks"]![0]!["mean"]![2]!, 0.005);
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
            "--column",
            "Mkt-RF",
            "--values",
            "returns",
            "--input-unit",
            "percent",
            "--from",
            "1952-01-01",
            "--to",
            "2013-12-31",
            "--model",
            "feedback",
            "--regimes",
            "3",
            "--endogeneity",
            endogeneity,
        ];
        var expected = annualised + 744 * Math.Log(12);

        Assert.Equal(expected, LogLikelihood(Cli.Json([.. command, "--initial", Example("feedback-start")])), 0.01);
        Assert.InRange(LogLikelihood(Cli.Json(command)), expected - 0.01, expected + 10);
    }

    [Theory]
    [InlineData(-3387.84)]
    [InlineData(-3244.65, "--risk-free", "RF")]
    public void The_three_portfolios_reach_their_known_likelihood(double known, params string[] flags)
    {
        var fit = Panel(["Lo 30", "Med 40", "Hi 30"], flags);

        Assert.InRange(LogLikelihood(fit), known - 0.01, known + 10);
        Schemas.Check("fit", [fit.ToJsonString()]);
    }

    [Fact]
    public void The_ten_deciles_converge() =>
        Assert.True(
            (bool)
                Panel(["Lo 10", .. Enumerable.Range(2, 8).Select(decile => $"Dec {decile}"), "Hi 10"], [])["fit"]![
                    "converged"
                ]!
        );

    [Fact]
    public void Moments_prints_the_reference_values()
    {
        var file = Repository.Reference("moments-bivariate.json");

        Assert.Equal(
            JsonNode.Parse(File.ReadAllText(file))!["expected"]!["kurtosis"].Deserialize<double[]>()!,
            Cli.Json("moments", "--parameters", file)["kurtosis"].Deserialize<double[]>()!,
            Near.Within(1e-9)
        );
    }

    [Fact]
    public void Smoothing_is_marked_as_hindsight_and_ends_where_the_filter_does()
    {
        var run = new Cli(
            ["filter", "-", "--parameters", Market.Parameters, "--smooth"],
            Cli.Run("simulate", "--count", "50").Output
        ).Succeeds();
        var last = JsonNode.Parse(run.Lines[^1])!;

        Assert.Contains("hindsight", run.Errors, StringComparison.Ordinal);
        Assert.Equal((double)last["high"]!, (double)last["smoothed"]![1]!, 1e-12);
        Schemas.Check("state", run.Lines);
    }

    private static string Example(string name) => Path.Combine(Repository.Root, "docs", "examples", $"{name}.json");

    private static double LogLikelihood(JsonNode fit) => (double)fit["fit"]!["logLikelihood"]!;

    private static JsonNode Panel(string[] columns, string[] flags) =>
        Cli.Json([
            "fit",
            Repository.MarketData("Portfolios_Formed_on_BE-ME.CSV"),
            "--model",
            "panel",
            .. columns.SelectMany(column => (string[])["--column", column]),
            "--factors",
            Factors,
            "--factor",
            "Mkt-RF",
            "--values",
            "returns",
            "--input-unit",
            "percent",
            "--percent",
            "--from",
            "1963-07-01",
            "--to",
            "2022-06-30",
            .. flags,
        ]);
}
