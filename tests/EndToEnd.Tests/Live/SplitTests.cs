namespace RegimeMonitor.EndToEnd.Tests.Live;

public sealed class SplitTests
{
    private readonly OpenSession session = new();

    [Fact]
    public void A_split_that_is_marked_or_announced_pages_nobody_and_nor_does_its_basket()
    {
        const string Basket = """{ "name": "PAIR", "members": ["MARKED", "ANNOUNCED"], "model": "latent" }""";
        using var desk = new Desk($"""{session.Settings}, "baskets": [{Basket}]""");
        desk.Run(Desk.StagesWithoutFits, Market.FixedParameters).Ready();
        desk.Send(session.CalmHistory("MARKED", "ANNOUNCED"));
        desk.Deployment.Settle("ingest,filter");

        var split = Cli.Words($"split --symbol ANNOUNCED --ratio 4 --at {session.Opens:s}Z");
        var lines = desk.Deployment.Command(split).Succeeds().Lines;
        desk.Send(session.Trade("MARKED", 25.05) with { Split = 4 }, session.Trade("ANNOUNCED", 25.05));
        desk.Send(session.Trade("MARKED", 25.1), session.Trade("ANNOUNCED", 25.1));
        var realMove = OpenSession.MoveTo(4 * 25.1);
        desk.WaitForPreview("PAIR", realMove);
        desk.Send(session.Tomorrow("MARKED", 25.15), session.Tomorrow("ANNOUNCED", 25.15));

        Assert.Empty(session.WaitUntilAllIsRaised(desk).Alerts);
        Assert.Empty(desk.Rejected.Drained().Texts);
        Assert.Equal(["ANNOUNCED", "PAIR"], lines.Select(line => line.Split(':')[0]).Order());
        var histories = desk.Histories();
        Assert.All(["MARKED", "ANNOUNCED", "PAIR"], name => Assert.Equal(realMove, histories[name][^1].Return, 1e-12));
    }

    [Fact]
    public void The_pages_for_a_split_that_nobody_told_of_name_it()
    {
        using var desk = new Desk(session.Settings);
        desk.Run(Desk.StagesWithoutFits, Market.FixedParameters).Ready();

        desk.Send([.. session.CalmHistory("AAPL"), .. session.Trades("AAPL", 25.05, 25.1)]);
        desk.WaitForPage("AAPL");
        desk.Send(session.Tomorrow("AAPL", 25.15));

        var pages = session.WaitUntilAllIsRaised(desk).Pages;
        Assert.Equal(["early-cte-breach", "cte-breach"], pages.Select(page => page.Kind));
        Assert.All(pages, page => Assert.EndsWith("or a 4-for-1 split", page.Message, StringComparison.Ordinal));
        Assert.All(pages, page => Assert.True(page.Suspect));
    }
}
