using System.Text.Json.Nodes;
using RegimeMonitor.EndToEnd.Tests.Web;

namespace RegimeMonitor.EndToEnd.Tests;

/// <summary>A backtest of several files, or of a file of several symbols.</summary>
public sealed class BookBacktestTests : IDisposable
{
    private static readonly string[] Flags = Cli.Words("--models gjr,ewma --window 300");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Each_series_is_scored_as_if_alone_and_the_last_line_sums_them_up()
    {
        var pair = scratch.Write("pair.jsonl", Ticks("A", 600, seed: 1) + Ticks("B", 800, seed: 2));
        var single = scratch.Write("single.jsonl", Ticks("C", 500, seed: 3));
        JsonNode[] alone =
        [
            Cli.Json(["backtest", pair, "--symbol", "A", .. Flags]),
            Cli.Json(["backtest", pair, "--symbol", "B", .. Flags]),
            Cli.Json(["backtest", single, .. Flags]),
        ];

        var lines = Cli.JsonLines(["backtest", pair, single, "--json", .. Flags]);

        Assert.Equal(alone, lines[..^1], JsonNode.DeepEquals);
        var book = lines[^1]["book"]!;
        var gjr = book["models"]![0]!;
        var gjrAlone = Array.ConvertAll(alone, result => result["models"]![0]!);
        Assert.Equal(gjrAlone.Average(model => (double)model["logScore"]!), (double)gjr["logScore"]!, 1e-12);
        Assert.Equal(gjrAlone.Average(model => (double)Tail(model)["fz0"]!), (double)Tail(gjr)["fz0"]!, 1e-12);
        Assert.Equal(gjrAlone.Sum(model => (int)Tail(model)["varBreaches"]!), (int)Tail(gjr)["varBreaches"]!);
        Assert.Equal(0.01 * (300 + 500 + 200), (double)Tail(gjr)["expectedVarBreaches"]!, 1e-9);

        var comparisons = alone.SelectMany(result => result["comparisons"].Items());
        var contests = comparisons.Where(test => (string?)test["loss"] is "logScore" or "fz0");
        var verdicts = alone.SelectMany(result => result["verdict"].Items()).Select(sentence => (string?)sentence);
        Assert.Equal(9, (int)book["contests"]!);
        Assert.Equal(contests.Count(test => (double)test["difference"]! < 0), (int)gjr["wins"]!);
        Assert.Equal(verdicts.Count(text => text == "gjr passes the tests of its breaches."), (int)gjr["passes"]!);
    }

    [Fact]
    public void A_series_that_is_too_short_is_left_out_by_name_and_twins_are_told_apart()
    {
        var first = scratch.Write("first.jsonl", Ticks("A", 400, seed: 1) + Ticks("NEW", 100, seed: 2));
        var second = scratch.Write("second.jsonl", Ticks("A", 400, seed: 3));

        var run = Cli.Run(["backtest", scratch["*.jsonl"], .. Flags]);

        Assert.Contains("NEW is left out. NEW has 100 returns", run.Errors, StringComparison.Ordinal);
        Assert.Contains($"A in {first}: 100 one-step forecasts", run.Output, StringComparison.Ordinal);
        Assert.Contains($"A in {second}: 100 one-step forecasts", run.Output, StringComparison.Ordinal);
        Assert.Matches("Across 2 series: .* Left out: NEW", run.Output);
    }

    [Fact]
    public void A_book_with_no_series_to_score_is_an_error()
    {
        var file = scratch.Write("short.jsonl", Ticks("A", 100, seed: 1) + Ticks("B", 100, seed: 2));

        using var run = new Cli(["backtest", file, .. Flags]);

        Assert.NotEqual(0, run.ExitCode);
        Assert.Contains("None of the 2 series can be backtested. A has 100", run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void A_model_of_ranges_on_a_series_without_them_draws_a_warning_that_the_report_repeats()
    {
        var file = scratch.Write("plain.jsonl", Ticks("A", 400, seed: 1));

        var run = Cli.Run(
            "backtest",
            file,
            "--models",
            "gjr,gjr-range",
            "--window",
            "300",
            "--report",
            scratch["a.html"]
        );

        Assert.All([run.Errors, File.ReadAllText(scratch["a.html"])], text =>
            Assert.Contains("no range, so gjr-range can go only by the returns", text, StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task The_report_leads_with_the_table_across_the_book_and_keeps_a_symbol_as_text()
    {
        const string Hostile = "<img src=x onerror=alert(1)>&";
        var file = scratch.Write("book.jsonl", Ticks("A", 400, seed: 1) + Ticks(Hostile, 400, seed: 2));

        Cli.Run(["backtest", file, .. Flags, "--report", scratch["book.html"]]);

        await using var browser = await Browser.OpenAsync(new Uri(scratch["book.html"]).AbsoluteUri);
        Assert.Equal(
            ["Across the book", "A", Hostile, "Method"],
            await browser.Page.Locator("h2").AllTextContentsAsync()
        );
        Assert.Equal(0, await browser.Page.Locator("img, script, link").CountAsync());
        await browser.CheckLayoutsAsync("book");
        Assert.Empty(browser.Problems);
    }

    private static JsonNode Tail(JsonNode model) => model["levels"]![0]!;

    private static string Ticks(string symbol, int count, int seed) =>
        Cli.Run("simulate", "--symbol", symbol, "--count", $"{count}", "--seed", $"{seed}").Output + "\n";
}
