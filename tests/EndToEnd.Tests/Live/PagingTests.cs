using System.Text.Json.Nodes;

namespace RegimeMonitor.EndToEnd.Tests.Live;

/// <summary>A daily symbol pages during its crash, and not for a wrong price.</summary>
public sealed class PagingTests
{
    private const string EarlyBreach = "early-cte-breach";

    // With this grace, only the next tick can confirm a jump while a test runs.
    private const string LongGrace = """ "barGrace": "1h" """;

    private readonly OpenSession session = new();

    [Fact]
    public void A_fall_through_the_cte_pages_once_on_the_tick_that_confirms_it()
    {
        using var desk = new Desk($"{session.Settings}, {LongGrace}");
        var run = desk.Run(Desk.StagesWithoutFits, Market.FixedParameters).Ready();
        desk.Send([.. session.CalmHistory("SPX"), .. session.Trades("SPX", 99.9, 86)]);
        desk.WaitForPreview("SPX", OpenSession.MoveTo(99.9));

        var confirming = session.Trade("SPX", 85.9);
        desk.Send(confirming);
        desk.WaitForPage("SPX");
        Assert.Equal(1, run.Metric("""regime_alerts_total{symbol="SPX",kind="early-cte-breach"}"""));

        desk.Send(session.Trades("SPX", 85.5, 85, 84.5));
        var preview = desk.WaitForPreview("SPX", OpenSession.MoveTo(84.5));
        var page = Assert.Single(session.WaitUntilAllIsRaised(desk).Pages);

        var yesterday = desk.Histories()["SPX"][^1];
        Assert.Equal((EarlyBreach, confirming.Time), (page.Kind, page.Time));
        Assert.Equal(OpenSession.HistoryLength + 1, page.Sequence);
        Assert.Equal(OpenSession.MoveTo(85.9), page.Value, 1e-12);
        Assert.Equal(yesterday.Next!.Cte, page.Limit);
        Assert.StartsWith("SPX has moved -14.10% so far", page.Message, StringComparison.Ordinal);
        Assert.Equal(("open", page.Sequence, session.Closes), (preview.Status, preview.Sequence, preview.ClosesAt));
        Schemas.Check("state", desk.Previews.Texts);
        Schemas.Check("alert", desk.Alerts.Texts);
    }

    [Theory]
    [InlineData("filter", "ingest,alerts")]
    [InlineData("alerts", "ingest,filter")]
    public void A_fall_raises_one_alert_though_a_stage_is_killed_just_then(string killed, string others)
    {
        // Each is named for when its confirming tick comes: before the kill, along with it, or after it.
        string[] symbols = ["BEFORE", "DURING", "AFTER"];
        using var desk = new Desk($"{session.Settings}, {LongGrace}");
        var victim = desk.Run(killed, Market.FixedParameters);
        desk.Run(others, Market.FixedParameters).Ready();
        victim.Ready();
        desk.Send(session.CalmHistory(symbols));
        desk.Send(symbols.SelectMany(symbol => session.Trades(symbol, 99.9, 86)));
        desk.Deployment.Settle(Desk.StagesWithoutFits);
        var confirming = Array.ConvertAll(symbols, symbol => session.Trade(symbol, 85.9));

        desk.Send(confirming[0]);
        desk.WaitForPage("BEFORE");
        desk.Send(confirming[1]);
        victim.Kill();
        desk.Send(confirming[2]);
        desk.Run(killed, Market.FixedParameters);
        desk.Send(symbols.Select(symbol => session.Trade(symbol, 85.5)));
        var raised = session.WaitUntilAllIsRaised(desk);

        var breaches = raised.Alerts.FindAll(alert => alert.Kind == EarlyBreach);
        Assert.Equal(
            confirming.Select(tick => (tick.Symbol, tick.Time)),
            breaches.Select(one => (one.Symbol, one.Time))
        );
        Assert.Distinct(raised.Alerts.Select(alert => alert.Id));

        // Only a delivery that Alerts did not live to note is made again.
        Assert.Equal(breaches, killed == "alerts" ? raised.Pages.Distinct() : raised.Pages);
    }

    [Fact]
    public void A_lone_print_pages_nobody_and_leaves_the_range_alone()
    {
        using var desk = new Desk($"{session.Settings}, {LongGrace}");
        desk.Run(Desk.StagesWithoutFits, Market.FixedParameters).Ready();

        desk.Send([.. session.CalmHistory("SPX"), .. session.Trades("SPX", 100.4, 99.7, 90, 99.8, 100.1)]);
        desk.WaitForPreview("SPX", OpenSession.MoveTo(100.1));
        desk.Send(session.Tomorrow("SPX", 100.2));

        Assert.Empty(session.WaitUntilAllIsRaised(desk).Alerts);
        var today = desk.Histories()["SPX"][^1];
        Assert.Equal(OpenSession.MoveTo(100.1), today.Return, 1e-12);
        Assert.Equal(Math.Log(100.4 / 99.7), today.Range!.Value, 1e-12);
        Assert.DoesNotContain(desk.Previews.States, preview => preview is { Symbol: "SPX", Return: < -0.01 });

        var rejection = JsonNode.Parse(Assert.Single(desk.Rejected.Drained().Texts))!;
        Assert.Equal("bad-print", (string?)rejection["reason"]);
        Assert.StartsWith("the price 90 at ", (string?)rejection["detail"], StringComparison.Ordinal);
        Schemas.Check("rejection", desk.Rejected.Texts);
        Schemas.Check("state", desk.States.Texts);
    }

    [Fact]
    public void A_jump_with_no_tick_after_it_pages_when_the_grace_is_over()
    {
        var grace = TimeSpan.FromSeconds(2);
        using var desk = new Desk($$"""{{session.Settings}}, "barGrace": "{{grace.Seconds}}s" """);
        desk.Run(Desk.StagesWithoutFits, Market.FixedParameters).Ready();
        desk.Send([.. session.CalmHistory("SPX"), session.Trade("SPX", 99.9)]);
        desk.WaitForPreview("SPX", OpenSession.MoveTo(99.9));

        var sentAt = DateTime.UtcNow;
        desk.Send(session.Trade("SPX", 86));
        var page = desk.WaitForPage("SPX");

        Assert.InRange(DateTime.UtcNow - sentAt, grace, TimeSpan.MaxValue);
        Assert.Equal(EarlyBreach, page.Kind);
        Assert.Equal(OpenSession.MoveTo(86), page.Value, 1e-12);
    }

    [Fact]
    public void A_baskets_preview_has_the_latest_price_of_each_member()
    {
        const string Basket =
            """{ "name": "PAIR", "members": ["A", "B"], "weights": [0.75, 0.25], "model": "latent" }""";
        using var desk = new Desk($"""{session.Settings}, {LongGrace}, "baskets": [{Basket}]""");
        desk.Run(Desk.StagesWithoutFits, Market.FixedParameters).Ready();
        static double PairAt(double a, double b) => 0.75 * OpenSession.MoveTo(a) + 0.25 * OpenSession.MoveTo(b);

        desk.Send(session.CalmHistory("A", "B"));
        desk.Send(session.Trade("A", 100.3), session.Trade("B", 99.8), session.Trade("A", 100.6));
        var preview = desk.WaitForPreview("PAIR", PairAt(100.6, 99.8));
        desk.Send(session.Trades("B", 70, 69.9));
        var page = desk.WaitForPage("PAIR");

        Assert.Equal(OpenSession.MoveTo(100.6), preview.Members!["A"], 1e-12);
        Assert.Equal(OpenSession.MoveTo(99.8), preview.Members["B"], 1e-12);
        Assert.Equal(PairAt(100.6, 69.9), page.Value, 1e-12);
        Schemas.Check("state", desk.Previews.Texts);
    }

    [Fact]
    public void The_start_hints_at_previews_only_for_long_bars_that_have_not_settled_the_matter()
    {
        using var desk = new Desk(
            """
            "symbols": [
              { "match": "MINUTES*", "bar": "30m" },
              { "match": "WATCHED*", "bar": "1h", "preview": "1s" },
              { "match": "MEANT*", "bar": "1h", "preview": "none" },
              { "match": "HOURLY*", "bar": "1h" }
            ]
            """
        );

        var run = desk.Run("filter");

        run.WaitForLog("Symbols that match HOURLY* have 1h bars and no previews");
        Assert.Single(run.Errors.Split('\n'), line => line.Contains("no previews", StringComparison.Ordinal));
    }
}
