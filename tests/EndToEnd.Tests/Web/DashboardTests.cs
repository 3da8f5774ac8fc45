using Microsoft.Playwright;

namespace RegimeMonitor.EndToEnd.Tests.Web;

public sealed class DashboardTests
{
    [Fact]
    public async Task The_demo_changes_before_ones_eyes_and_an_alert_arrives()
    {
        using var demo = new Cli(["demo", "--urls", Loopback.AnyPort]);
        await using var browser = await Browser.OpenAsync(demo.Address("Dashboard"));
        var page = browser.Page;

        await browser.SeeAsync(".symbols tr", "SIM-EQUITY");
        await browser.SeeAsync(".badge", "Calm");
        await browser.SeeChangeAsync(".symbols tbody");
        await page.GetByLabel("Search symbols").FillAsync("crypto");
        var secondRow = page.Locator(".symbols tbody tr").Nth(1);
        await secondRow.WaitForAsync(new() { State = WaitForSelectorState.Detached });
        await browser.ClickAsync(".symbols a", "SIM-CRYPTO");

        await browser.SeeAsync(".facts", "Fitted on");
        await browser.SeeAsync(".facts", "1% VaR breaches");
        await browser.SeeChangeAsync(".tiles");
        await browser.SeeAsync(".alerts li", "SIM-CRYPTO has entered high volatility");
        await AssertEverySeriesIsDrawnAsync(page);
        await browser.CheckLayoutsAsync("symbol");
        await AssertAZoomHoldsWhileReturnsComeAsync(browser);

        await page.GetByText("All symbols").ClickAsync();
        await page.GetByLabel("Search symbols").FillAsync("");
        await browser.SeeAsync(".symbols tr", "SIM-FX");
        await browser.CheckLayoutsAsync("overview");
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task It_explains_an_empty_monitor_a_warming_symbol_and_a_lost_connection()
    {
        const string Hostile = "<img src=x onerror=alert(1)>/a\"b\\";
        using var deployment = new Deployment();
        deployment.Run("ingest,filter");
        string[] address = ["--urls", $"http://{Loopback.FreeAddress()}"];
        var web = deployment.Run("web", address).Ready();
        await using var browser = await Browser.OpenAsync(web.Url);
        await browser.SeeAsync(".note", "No symbols yet");

        deployment.Send(Market.Return(Hostile, day: 0, 0.01));
        await browser.ClickAsync(".symbols a", Hostile);
        await browser.SeeAsync("h1", Hostile);
        await browser.SeeAsync(".note", "after 1 return");
        Assert.Equal(0, await browser.Page.Locator("main img").CountAsync());
        Assert.Empty(browser.Problems);

        web.Kill();
        await browser.SeeAsync("#banner", "connection to the monitor is lost");
        deployment.Send(Market.Return(Hostile, day: 1, 0.01));
        deployment.Run("web", address);

        await browser.SeeAsync("#connection", "Live");
        await browser.SeeAsync(".note", "after 2 returns");
    }

    [Fact]
    public async Task A_symbols_page_shows_its_further_forecasts_and_a_model_that_has_drifted()
    {
        using var scratch = new Scratch();
        using var deployment = new Deployment();
        var parameters = scratch.Write("blend.json", $$"""{"parameters":{{Zoo.All["blend"].Parameters}}}""");
        var config = scratch.Write("config.json", """{"levels":[0.025],"upperTail":true,"horizons":[10]}""");
        var run = deployment.Run("ingest,filter,alerts,web", "--parameters", parameters, "--config", config).Ready();
        deployment.Send(Enumerable.Range(0, 250).Select(CrashingEveryTwentiethDay));
        Eventually.True(() => run.Get("/api/symbols/SPX").Status == 200);

        await using var browser = await Browser.OpenAsync($"{run.Url}/#symbol=SPX");

        await browser.SeeAsync(".facts", "12, of 2.5 expected");
        await browser.SeeAsync(".facts", "Red");
        await browser.SeeAsync(".facts", "Next 10 returns");
        await browser.SeeAsync(".facts", "2.5% upper VaR, CTE");
        await browser.SeeAsync(".facts", "gjr beta");
        await browser.SeeAsync(".alerts li", "has breached its 1% VaR 10 times");
        await browser.CheckLayoutsAsync("forecasts");
        Schemas.Check("state", [run.Api("/api/symbols/SPX")["state"]!.ToJsonString()]);
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task Of_ten_thousand_symbols_it_draws_one_page_and_finds_any()
    {
        using var deployment = new Deployment(partitions: 8);
        var run = deployment.Run("ingest,filter,web", "--parameters", Market.Parameters).Ready();
        static Tick TickOf(int symbol) => Market.Return($"S{symbol:0000}", day: 0, symbol == 7777 ? -0.2 : 0.001);
        deployment.Send(Enumerable.Range(0, 10_000).Select(TickOf));
        await using var browser = await Browser.OpenAsync(run.Url);

        await browser.SeeAsync(".bar", "1 to 50 of 10,000");
        Assert.Equal(50, await browser.Page.Locator(".symbols tbody tr").CountAsync());
        Assert.Equal("S7777", await browser.Page.Locator(".symbols a").First.InnerTextAsync());
        await browser.Page.GetByText("Next", new() { Exact = true }).ClickAsync();
        await browser.SeeAsync(".symbols tr", "S0050");
        await browser.Page.GetByLabel("Search symbols").FillAsync("s9999");
        await browser.SeeAsync(".symbols tr", "S9999");
        Assert.Empty(browser.Problems);
    }

    private static Tick CrashingEveryTwentiethDay(int day)
    {
        var isCrash = day % 20 == 19;
        return Market.Return("SPX", day, isCrash ? -0.12 : 0.002 * Math.Sin(day));
    }

    private static async Task AssertEverySeriesIsDrawnAsync(IPage page)
    {
        const string NamesOfLongSeries = $"""
            {Browser.Chart}.series
              .filter(series => series.data.filter(Number.isFinite).length > 1000)
              .map(series => series.name)
            """;
        HashSet<string> expected =
        [
            "Return",
            "VaR",
            "CTE",
            "P(high)",
            "Factor",
            "Threshold",
            "Calm to volatile",
            "Volatile to calm",
        ];

        var drawn = await page.EvaluateAsync<string[]>(NamesOfLongSeries);

        Assert.Superset(expected, drawn.ToHashSet());
    }

    private static async Task AssertAZoomHoldsWhileReturnsComeAsync(Browser browser)
    {
        const string LastShown = $"{Browser.Chart}.dataZoom[0].endValue";
        var page = browser.Page;
        var inThePast = new Position { X = 300, Y = 150 };
        await page.Locator(".charts").HoverAsync(new() { Position = inThePast });
        await page.Mouse.WheelAsync(deltaX: 0, deltaY: -600);
        await page.WaitForFunctionAsync($"() => {LastShown} < {Browser.Chart}.xAxis[0].data.length - 10");
        var zoomed = await page.EvaluateAsync<int>(LastShown);

        await browser.SeeChangeAsync(".tiles");

        Assert.Equal(zoomed, await page.EvaluateAsync<int>(LastShown));
    }
}
