using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;
using Microsoft.Playwright;

namespace RegimeMonitor.EndToEnd.Tests.Web;

public sealed class OpenBarTests
{
    [Fact]
    public async Task The_api_and_its_stream_give_the_open_bar_until_its_state_comes()
    {
        var cancel = TestContext.Current.CancellationToken;
        using var deployment = new Deployment();
        deployment.Publish(Written.State("SPX", 1));
        var web = deployment.Run("web").Ready();
        using var stream = await Loopback.Http.GetStreamAsync(new Uri($"{web.Url}/api/stream?symbol=SPX"), cancel);
        var preview = Written.Preview("SPX", 2, -0.06);
        var published = JsonNode.Parse(preview.Encode());

        deployment.Publish(Written.Preview("OTHER", 2, 0.01), preview);

        var news = SseParser.Create(stream).EnumerateAsync(cancel).Where(item => item.EventType != "status");
        var first = await news.FirstAsync(cancel).AsTask().WaitAsync(Eventually.Limit, cancel);
        Assert.Equal("preview", first.EventType);
        Assert.True(JsonNode.DeepEquals(published, JsonNode.Parse(first.Data)), first.Data);
        Assert.True(JsonNode.DeepEquals(published, web.Api("/api/symbols/SPX")["preview"]));

        deployment.Publish(Written.State("SPX", 2, -0.07));

        Eventually.True(() => (int)web.Api("/api/symbols/SPX")["state"]!["sequence"]! == 2);
        Assert.Null(web.Api("/api/symbols/SPX")["preview"]);
    }

    [Fact]
    public void A_web_stage_starts_with_the_bars_that_are_still_open_and_lists_only_states()
    {
        using var deployment = new Deployment();
        deployment.Publish(Written.State("OPEN", 1), Written.Preview("OPEN", 2, -0.02));
        deployment.Publish(Written.Preview("CLOSED", 1, 0.01), Written.State("CLOSED", 1));
        deployment.Publish(Written.FirstPreview("NEW", 0.03));

        var web = deployment.Run("web").Ready();

        Assert.Equal(-0.02, (double?)web.Api("/api/symbols/OPEN")["preview"]?["return"]);
        Assert.Null(web.Api("/api/symbols/CLOSED")["preview"]);
        Assert.Equal(0.03, (double?)web.Api("/api/symbols/NEW")["preview"]?["return"]);
        Assert.Equal(["CLOSED", "OPEN"], web.Api("/api/symbols").Items().Select(state => (string?)state["symbol"]));
    }

    [Fact]
    public void Watch_prints_the_open_bars_under_the_states_and_keeps_them_out_of_its_json()
    {
        using var deployment = new Deployment();
        deployment.Publish(Written.State("ODD", 1, -2.3) with { Suspect = true }, Written.State("SPX", 1));
        Assert.DoesNotContain("Open bar", Watch(deployment).Output, StringComparison.Ordinal);
        deployment.Publish(Written.Preview("SPX", 2, -0.06), Written.FirstPreview("[red]NEW", 0.03));

        var table = Watch(deployment).Output;
        var json = Watch(deployment, "--json").Lines;

        Assert.Matches(@"SPX +-6\.00% +-3\.00% +-5\.00% +CTE +3 h \d+ min", table);
        Assert.Matches(@"\[red\]NEW +3\.00% +3 h \d+ min", table);
        Assert.Contains("suspect -230.00%", table, StringComparison.Ordinal);
        Assert.Equal(["ready", "ready"], json.Select(line => (string?)JsonNode.Parse(line)!["status"]));
    }

    [Fact]
    public async Task The_pages_follow_an_open_bar_past_its_var_and_its_cte_to_its_close()
    {
        using var deployment = new Deployment();
        deployment.Publish(Written.State("BTC-USD", 1), Written.State("EURUSD", 1), Written.State("SPX", 1));
        await using var browser = await Browser.OpenAsync(deployment.Run("web").Ready().Url);
        var page = browser.Page;
        await browser.SeeAsync(".symbols tr", "SPX");
        Assert.DoesNotContain("Open bar", await page.Locator(".symbols th").AllInnerTextsAsync());

        deployment.Publish(Written.Preview("SPX", 2, -0.04), Written.Preview("BTC-USD", 2, 0.012));
        await browser.SeeAsync(".symbols td", "−4.00%▲ Past VaR");
        await browser.SeeAsync(".symbols td", "3 h");
        await browser.CheckLayoutsAsync("open-bars");
        await browser.ClickAsync(".symbols a", "SPX");
        await browser.SeeAsync(".open-bar", "Past VaR");

        deployment.Publish(Written.Preview("SPX", 2, -0.06));
        await browser.SeeAsync(".open-bar", "Past CTE");
        var figures = await page.Locator(".open-bar dd").AllInnerTextsAsync();
        Assert.Equal(["−6.00%", "−3.00%", "−5.00%", "10.0%"], figures.Take(4));
        await browser.CheckLayoutsAsync("open-bar");

        deployment.Publish(Written.State("SPX", 2, -0.07));
        await browser.SeeAsync(".open-bar", "has not moved since the last bar closed");
        await page.GetByText("All symbols").ClickAsync();
        await browser.ClickAsync(".symbols a", "EURUSD");
        await browser.SeeAsync(".tiles", "Last return");
        await page.Locator(".open-bar").WaitForAsync(new() { State = WaitForSelectorState.Hidden });
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task The_pages_show_a_symbol_whose_first_bar_is_open()
    {
        const string Hostile = "<img src=x>";
        using var deployment = new Deployment();
        deployment.Publish(Written.FirstPreview(Hostile, 0.03) with { ClosesAt = Market.Day(1) });
        await using var browser = await Browser.OpenAsync(deployment.Run("web").Ready().Url);

        await browser.SeeAsync(".symbols td", "3.00%");
        await browser.ClickAsync(".symbols a", Hostile);

        await browser.SeeAsync(".note", "first bar is still open");
        await browser.SeeAsync(".open-bar", "no forecast for this bar");
        await browser.SeeAsync(".open-bar dd", "closing");
        await browser.CheckLayoutsAsync("first-bar");
        Assert.Equal(0, await browser.Page.Locator("main img").CountAsync());
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task A_rise_is_set_against_the_upper_tail_where_that_is_forecast()
    {
        using var deployment = new Deployment();
        var rise = Written.Preview("SPX", 2, 0.07) with
        {
            Previous = new RiskFigures(-0.03, -0.05) { Upper = new RiskFigures(0.02, 0.04) },
            UpperVarBreach = true,
            UpperCteBreach = true,
        };
        deployment.Publish(Written.State("SPX", 1), rise);

        await using var browser = await Browser.OpenAsync($"{deployment.Run("web").Ready().Url}/#symbol=SPX");

        await browser.SeeAsync(".open-bar", "Past CTE");
        await browser.SeeAsync(".open-bar div", "Upper CTE of the bar4.00%");
        await browser.CheckLayoutsAsync("rise");
        Assert.Matches(@"SPX +7\.00% +2\.00% +4\.00% +CTE", Watch(deployment).Output);
    }

    [Fact]
    public async Task A_fall_in_the_ticks_of_a_session_shows_with_its_alert_and_outlasts_a_backfill()
    {
        using var scratch = new Scratch();
        using var deployment = new Deployment();

        // The long grace keeps the clock from closing a bar of the past.
        var config = scratch.Write(
            "config.json",
            """{"bar":"session","hours":"Mon-Fri 09:30-16:00","timeZone":"America/New_York","barGrace":"1h"}"""
        );
        var run = deployment.Run("ingest,filter,alerts,web", [.. Market.FixedParameters, "--config", config]).Ready();
        await using var browser = await Browser.OpenAsync(run.Url);

        deployment.Send(Price(day: 8, 100), Price(day: 9, 100.5), Price(day: 10, 100));
        deployment.Send(Price(day: 11, 90.1), Price(day: 11, 90.05, minute: 1), Price(day: 11, 90, minute: 2));

        // The log of 90 over 100 is -0.10536.
        await browser.SeeAsync(".symbols td", "−10.54%◆ Past CTE");
        await browser.SeeAsync(".alerts li", "so far in its open bar, below its 1% CTE");
        await browser.ClickAsync(".symbols a", "SPX");
        await browser.SeeAsync(".open-bar dd", "−10.54%");
        await browser.CheckLayoutsAsync("session");
        Assert.Empty(browser.Problems);
        var detail = run.Api("/api/symbols/SPX");
        Assert.Equal("2024-01-11T21:00:00Z", (string?)detail["preview"]!["closesAt"]);
        Assert.Equal((double)detail["state"]!["next"]!["cte"]!, (double)detail["preview"]!["previous"]!["cte"]!);

        var history = scratch.Write("SPX.csv", Market.Csv("date,close", Market.Prices("SPX").Take(30)));
        deployment.Command("backfill", history, "--no-wait", "--config", config).Succeeds();

        Eventually.True(() => EpochOfOpenBar() > (long)detail["preview"]!["epoch"]!);
        await browser.SeeAsync(".open-bar dd", "−10.54%");

        // The symbol is unknown for a moment, between the end of one epoch and the start of the next.
        long? EpochOfOpenBar() =>
            run.Get("/api/symbols/SPX") is (200, var body) ? (long?)JsonNode.Parse(body)!["preview"]?["epoch"] : null;

        static Tick Price(int day, double price, int minute = 0) =>
            new("SPX", new DateTime(2024, 1, day, 17, minute, 0, DateTimeKind.Utc)) { Price = price };
    }

    private static Child Watch(Deployment deployment, params string[] flags) =>
        deployment.Command(["watch", "--once", .. flags]).Succeeds();
}
