using System.Text.Json.Nodes;
using RegimeMonitor.EndToEnd.Tests.Web;

namespace RegimeMonitor.EndToEnd.Tests;

public sealed class BacktestTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>For latent, gjr, graded and blend, from an independent implementation. NaN is a figure that it did not give.</summary>
    [Theory]
    [InlineData(
        "sp500-daily.csv",
        new[] { -1.4191, -1.3342, -1.3266, -1.3262 },
        new[] { 1.6258, 1.3047, 1.3112, 1.2949 },
        new[] { 1.2775, 1.0604, 1.0642, 1.0530 }
    )]
    [InlineData(
        "dax-daily.csv",
        new[] { -1.5391, -1.4988, -1.4926, -1.4931 },
        new[] { 1.4218, 1.3756, 1.3510, 1.3566 },
        new[] { double.NaN, 1.1613, 1.1512, 1.1497 }
    )]
    public void The_scores_from_2007_are_the_known_ones_and_blend_beats_gjr(
        string file,
        double[] logScores,
        double[] atOne,
        double[] atTwoAndAHalf
    )
    {
        string[] command = ["backtest", Repository.MarketData(file), "--start", "2007-01-01"];

        var plain = Scores(Cli.Json([.. command, "--models", "latent,gjr,graded,blend", "--plain"]));
        var blend = Scores(Cli.Json([.. command, "--models", "blend"]))[0];

        Assert.Equal(logScores, plain.Select(model => model.LogScore), Near.Within(0.003));
        Assert.Equal(atOne, plain.Select(model => model.AtOne), Near.Within(0.02));
        Assert.Equal(atTwoAndAHalf, plain.Select(model => model.AtTwoAndAHalf), (known, ours) =>
            double.IsNaN(known) || Math.Abs(known - ours) <= 0.02
        );
        Assert.True(
            blend.LogScore > plain[1].LogScore
                && blend.AtOne < plain[1].AtOne
                && blend.AtTwoAndAHalf < plain[1].AtTwoAndAHalf
        );
    }

    [Fact]
    public void A_stretch_is_scored_by_the_fit_of_the_window_before_it_and_by_nothing_later()
    {
        var lines = Cli.Run("simulate", "--count", "400").Lines;
        var (all, window) = (
            scratch.Write("all.jsonl", string.Join('\n', lines)),
            scratch.Write("window.jsonl", string.Join('\n', lines.Take(300)))
        );
        Cli.Run("fit", window, "--model", "graded", "--out", scratch["fit.json"]);
        var states = Cli.Run("filter", all, "--parameters", scratch["fit.json"])
            .Lines.Skip(300)
            .Select(line => JsonNode.Parse(line)!)
            .ToList();

        var scored = Cli.Json("backtest", all, "--models", "graded", "--window", "300")["models"]![0]!;

        Assert.Equal(100, (int)scored["forecasts"]!);
        Assert.Equal(
            states.Average(state => (double)state["logDensity"]!) - Math.Log(100),
            (double)scored["logScore"]!,
            1e-6
        );
        Assert.Equal(states.Count(state => (bool)state["varBreach"]!), (int)scored["levels"]![0]!["varBreaches"]!);
    }

    [Fact]
    public async Task The_reports_draw_their_charts_load_nothing_and_keep_a_symbol_as_text()
    {
        const string Hostile = "<img src=x onerror=alert(1)>&";
        var file = scratch.Write("ticks.jsonl", Cli.Run("simulate", "--count", "900", "--symbol", Hostile).Output);

        Cli.Run(
            "backtest",
            file,
            "--models",
            "graded,gjr,ewma,historical",
            "--window",
            "400",
            "--report",
            scratch["backtest.html"]
        );
        Cli.Run("filter", file, "--report", scratch["regimes.html"]);

        foreach (var name in (string[])["backtest", "regimes"])
        {
            await using var browser = await Browser.OpenAsync(new Uri(scratch[$"{name}.html"]).AbsoluteUri);
            await browser.SeeAsync("h1", Hostile);
            Assert.Equal(0, await browser.Page.Locator("img, script, link").CountAsync());
            Assert.InRange(await browser.Page.Locator("svg").CountAsync(), 3, 20);
            Assert.DoesNotContain("NaN", await browser.Page.ContentAsync(), StringComparison.Ordinal);
            await browser.CheckLayoutsAsync(name);
            Assert.Empty(browser.Problems);
        }
    }

    private static List<(double LogScore, double AtOne, double AtTwoAndAHalf)> Scores(JsonNode result) =>
        [
            .. result["models"]!
                .AsArray()
                .Select(model =>
                    (
                        (double)model!["logScore"]!,
                        (double)model["levels"]![0]!["fz0"]!,
                        (double)model["levels"]![1]!["fz0"]!
                    )
                ),
        ];
}
