using System.Text.Json.Nodes;
using RegimeMonitor.EndToEnd.Tests.Web;

namespace RegimeMonitor.EndToEnd.Tests;

public sealed class BacktestTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>
    /// The figures are an independent implementation's, for latent, gjr, graded and blend in that order. NaN stands
    /// for one that it did not give.
    /// </summary>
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
        double[] lossesAtOne,
        double[] lossesAtTwoAndAHalf
    )
    {
        string[] command = ["backtest", Repository.MarketData(file), "--start", "2007-01-01"];

        var plain = ScoresOf(Cli.Json([.. command, "--models", "latent,gjr,graded,blend", "--plain"]));
        var blend = ScoresOf(Cli.Json([.. command, "--models", "blend"]))[0];

        Assert.Equal(logScores, plain.Select(model => model.LogScore), Near.Within(0.003));
        Assert.Equal(lossesAtOne, plain.Select(model => model.LossAtOne), Near.Within(0.02));
        Assert.Equal(lossesAtTwoAndAHalf, plain.Select(model => model.LossAtTwoAndAHalf), (known, ours) =>
            double.IsNaN(known) || Math.Abs(known - ours) <= 0.02
        );

        var gjr = plain[1];
        Assert.True(blend.LogScore > gjr.LogScore);
        Assert.True(blend.LossAtOne < gjr.LossAtOne);
        Assert.True(blend.LossAtTwoAndAHalf < gjr.LossAtTwoAndAHalf);
    }

    /// <summary>An independent implementation's log score, FZ0 at 1% and FZ0 at 2.5%, for each of the two.</summary>
    [Theory]
    [InlineData("sp500", 2500, new[] { -1.3175, 1.2188, 0.9975 }, new[] { -1.3092, 1.2209, 0.9947 })]
    [InlineData("dax", 2500, new[] { -1.4892, 1.3171, 1.1291 }, new[] { -1.4825, 1.3084, 1.1174 })]
    [InlineData("shanghai", 1000, new[] { -1.5059, 1.6293, 1.3265 }, new[] { -1.5005, 1.6152, 1.3200 })]
    [InlineData("tlt", 2500, new[] { -1.2438, 0.9179, 0.7294 }, new[] { -1.2405, 0.9129, 0.7256 })]
    [InlineData("xle", 2500, new[] { -1.7778, 1.9463, 1.5462 }, new[] { -1.7755, 1.9438, 1.5443 })]
    [InlineData("msft", 2500, new[] { -1.8041, 1.6669, 1.4217 }, new[] { -1.7994, 1.6517, 1.4058 })]
    [InlineData("dbc", 2500, new[] { -1.4255, 1.2892, 1.0679 }, new[] { -1.4241, 1.2854, 1.0637 })]
    [InlineData("hyg", 2500, new[] { -0.3149, 0.2079, -0.0554 }, new[] { -0.3081, 0.1866, -0.0692 })]
    public void With_ranges_the_baseline_has_the_known_scores_and_realized_has_them_or_better(
        string market,
        int window,
        double[] ofGjrRange,
        double[] ofRealized
    )
    {
        var flags = Cli.Words($"--start 2007-01-01 --window {window} --models gjr-range,realized");

        var scores = ScoresOf(Cli.Json(["backtest", Repository.MarketData($"{market}-daily.csv"), .. flags]));

        var (baseline, realized) = (scores[0], scores[1]);
        Assert.Equal(
            ofGjrRange,
            [baseline.LogScore, baseline.LossAtOne, baseline.LossAtTwoAndAHalf],
            Near.Within(5e-4)
        );
        Assert.InRange(realized.LogScore, ofRealized[0] - 0.003, 0);
        Assert.InRange(realized.LossAtOne, double.MinValue, ofRealized[1] + 0.015);
        Assert.InRange(realized.LossAtTwoAndAHalf, double.MinValue, ofRealized[2] + 0.015);
    }

    [Fact]
    public void With_three_days_in_five_carried_forward_no_model_on_a_grid_has_twice_the_breaches_that_are_due()
    {
        var random = new Random(1);
        var rows = File.ReadLines(Repository.MarketData("sp500-daily.csv")).Select(line => line.Split(',')).ToList();
        for (var day = rows.FindIndex(row => row[0] == "2016-01-04"); day < rows.Count; day++)
        {
            if (random.NextDouble() < 0.6)
            {
                // The open, the high, the low and both closes all become the close before.
                Array.Fill(rows[day], rows[day - 1][4], startIndex: 1, count: 5);
            }
        }

        var file = scratch.Write("thin.csv", string.Join('\n', rows.Select(row => string.Join(',', row))));
        var flags = Cli.Words("--start 2016-01-01 --to 2019-12-31 --models gjr,graded,blend,realized");

        var backtest = Cli.Json(["backtest", file, .. flags]);

        Assert.Contains("trades thinly", backtest["caveats"]!.ToJsonString(), StringComparison.Ordinal);
        var models = backtest["models"].Items();
        var breaches = models.Select(model => (int)model["levels"]![0]!["varBreaches"]!).ToList();
        Assert.InRange(breaches[0], 21, int.MaxValue);
        Assert.All(breaches[1..], count => Assert.InRange(count, 1, 20));
    }

    [Fact]
    public void A_stretch_is_scored_by_the_fit_of_the_window_before_it_and_by_nothing_later()
    {
        const int Window = 300;
        var lines = Cli.Run("simulate", "--count", "400").Lines;
        var all = scratch.Write("all.jsonl", string.Join('\n', lines));
        var window = scratch.Write("window.jsonl", string.Join('\n', lines[..Window]));
        Cli.Run("fit", window, "--model", "graded", "--out", scratch["fit.json"]);
        var stretch = Cli.JsonLines("filter", all, "--parameters", scratch["fit.json"])[Window..];

        var scored = Cli.Json("backtest", all, "--models", "graded", "--window", $"{Window}")["models"]![0]!;

        // The log score is that of returns in percent, whose densities are a hundredth as large.
        var logScore = stretch.Average(state => (double)state["logDensity"]!) - Math.Log(100);
        Assert.Equal(100, (int)scored["forecasts"]!);
        Assert.Equal(logScore, (double)scored["logScore"]!, 1e-6);
        Assert.Equal(stretch.Count(state => (bool)state["varBreach"]!), (int)scored["levels"]![0]!["varBreaches"]!);
    }

    [Fact]
    public async Task The_reports_draw_their_charts_load_nothing_and_keep_a_symbol_as_text()
    {
        const string Hostile = "<img src=x onerror=alert(1)>&";
        var file = scratch.Write("ticks.jsonl", Cli.Run("simulate", "--count", "900", "--symbol", Hostile).Output);
        var models = Cli.Words("--models graded,gjr,ewma,historical --window 400");

        Cli.Run(["backtest", file, .. models, "--report", scratch["backtest.html"]]);
        Cli.Run("filter", file, "--report", scratch["regimes.html"]);

        string[] reports = ["backtest", "regimes"];
        foreach (var name in reports)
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

    private static List<Scores> ScoresOf(JsonNode backtest) => [.. backtest["models"].Items().Select(Scores.Of)];

    /// <summary>A model's log score, and its FZ0 losses at the levels of 1% and 2.5%.</summary>
    private sealed record Scores(double LogScore, double LossAtOne, double LossAtTwoAndAHalf)
    {
        public static Scores Of(JsonNode model)
        {
            var levels = model["levels"]!;
            return new Scores((double)model["logScore"]!, (double)levels[0]!["fz0"]!, (double)levels[1]!["fz0"]!);
        }
    }
}
