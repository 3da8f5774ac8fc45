namespace RegimeMonitor.EndToEnd.Tests.Live;

/// <summary>How <c>backfill</c> joins the files to what the monitor has.</summary>
public sealed class BackfillTests
{
    [Fact]
    public void A_daily_file_gives_the_open_bar_of_a_new_york_symbol_its_close_before()
    {
        // The clocks change between these two days. The grace keeps Monday's bar open, though it is long past.
        var fridayClose = new DateTime(2024, 3, 8, 21, 0, 0, DateTimeKind.Utc);
        var mondayClose = new DateTime(2024, 3, 11, 20, 0, 0, DateTimeKind.Utc);
        using var desk = new Desk(
            """ "bar": "session", "hours": "Mon-Fri 09:30-16:00", "timeZone": "America/New_York", "barGrace": "36500d" """
        );
        const string Rows = "date,close\n2024-03-05,99\n2024-03-06,100\n2024-03-07,99.5\n2024-03-08,100\n";
        string[] symbols = ["SINCE-FRIDAY", "SINCE-MONDAY"];
        var files = symbols.Select(symbol => desk.Files.Write($"{symbol}.csv", Rows));
        void SendToBoth(DateTime time, double price) => desk.Send(symbols.Select(one => Prices.At(one, time, price)));
        desk.Run("ingest,filter", Market.FixedParameters).Ready();
        desk.Send(Prices.At("SINCE-FRIDAY", fridayClose, 100));
        SendToBoth(mondayClose.AddHours(-6), 99.6);
        SendToBoth(mondayClose.AddHours(-5), 100.3);
        desk.Deployment.Settle("ingest,filter");

        desk.Backfill([.. files, "--no-wait"]).Succeeds();

        foreach (var symbol in symbols)
        {
            bool IsAfterHistory(RegimeState preview) => preview.Symbol == symbol && preview.Sequence == 4;
            Eventually.True(() => desk.Previews.States.Exists(IsAfterHistory));
            var preview = desk.Previews.States.First(IsAfterHistory);
            Assert.Equal(Math.Log(100.3 / 100), preview.Return, 1e-12);
            Assert.Equal(mondayClose, preview.ClosesAt);
        }

        SendToBoth(mondayClose, 100.2);
        SendToBoth(mondayClose.AddHours(18), 100.1);
        desk.Deployment.Settle("ingest,filter");

        var histories = desk.Histories();
        List<double> expected =
        [
            Math.Log(100 / 99.0),
            Math.Log(99.5 / 100),
            Math.Log(100 / 99.5),
            Math.Log(100.2 / 100),
        ];
        Assert.All(histories.Values, states => Prices.AssertReturns(expected, states));
        Assert.All(histories.Values, states =>
            Assert.Equal([true, true, true, false], states.Select(one => one.History))
        );
        Assert.Equal(Math.Log(100.3 / 99.6), histories["SINCE-FRIDAY"][^1].Range!.Value, 1e-12);

        // Without the close before, the monitor could not follow that symbol's path through the morning.
        Assert.Null(histories["SINCE-MONDAY"][^1].Range);
        Assert.Empty(desk.Rejected.Drained().Texts);
    }

    [Fact]
    public void The_live_returns_after_the_files_end_are_kept_though_they_are_more_than_filter_remembers()
    {
        using var desk = new Desk();
        var file = Prices.Daily("SPX", days: 301, seed: 1);
        var live = Prices.Daily("SPX", days: 802, seed: 2);
        desk.Run(Deployment.AllButWeb).Ready();
        desk.Send(live[200..^1]);
        desk.Deployment.Settle(Deployment.AllButWeb);

        var backfill = desk.Backfill(desk.WritePrices("prices", file)).Succeeds();
        desk.Send(live[^1]);
        desk.Deployment.Settle("ingest,filter");

        var states = desk.Histories()["SPX"];
        Prices.AssertReturns([.. Prices.Returns(file), .. Prices.Returns(live[300..])], states);
        Assert.Equal(states[^1], Assert.Single(states, state => !state.History));
        Assert.True(states[^1].IsReady);
        Assert.StartsWith("SPX: 800 returns, ready", backfill.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_basket_is_rebuilt_with_its_members_and_again_when_one_of_them_is_put_right()
    {
        using var desk = new Desk(
            """ "baskets": [{ "name": "PAIR", "members": ["A", "B"], "weights": [0.75, 0.25] }] """
        );
        var wrongA = Prices.Daily("A", days: 401, seed: 1);
        var rightA = Prices.Daily("A", days: 402, seed: 2);
        var b = Prices.Daily("B", days: 402, seed: 3);
        desk.WritePrices("both", wrongA);
        desk.Run(Deployment.AllButWeb).Ready();

        var both = desk.Backfill(desk.WritePrices("both", b[..^1])).Succeeds();
        Prices.AssertReturns(PairReturns(wrongA, b), desk.Histories()["PAIR"]);

        var one = desk.Backfill(desk.WritePrices("one", rightA[..^1])).Succeeds();
        desk.Send(rightA[^1], b[^1]);
        desk.Deployment.Settle("ingest,filter");

        var states = desk.Histories()["PAIR"];
        Prices.AssertReturns(PairReturns(rightA, b), states);
        Assert.True(states[^1].IsReady);
        Assert.Equal(["A: 400 returns, ready", "B: 400 returns, ready", "PAIR: 400 returns, ready"], Outcomes(both));
        Assert.Equal(["A: 400 returns, ready", "PAIR: 400 returns, ready"], Outcomes(one));
        Assert.Empty(desk.Rejected.Drained().Texts);
    }

    [Fact]
    public void A_quoted_pattern_picks_its_files_and_no_wait_ends_without_their_fits()
    {
        using var desk = new Desk();
        string[] symbols = ["US1", "US2", "JP1"];
        Array.ForEach(symbols, symbol => desk.WritePrices("prices", Prices.Daily(symbol, days: 301)));

        // Recalibrate has run, so its fits would be waited for, but none can come.
        var recalibrate = desk.Run("recalibrate");
        desk.Run("ingest,filter").Ready();
        recalibrate.Ready().Stop();
        var backfill = desk.Backfill(Path.Combine(desk.Files["prices"], "US*.csv"), "--no-wait").Succeeds();

        Assert.Equal(["US1: 300 returns, published", "US2: 300 returns, published"], backfill.Lines);
        Assert.Equal(["US1", "US2"], desk.Histories().Keys.Order());
    }

    [Fact]
    public void A_history_too_short_for_a_fit_is_published_and_its_line_says_what_is_lacking()
    {
        using var desk = new Desk();
        desk.Run(Deployment.AllButWeb).Ready();
        var prices = Prices.Daily("IPO", days: 31);

        var backfill = desk.Backfill(desk.WritePrices("prices", prices)).Succeeds();

        Assert.Equal("IPO: 30 returns, warming (a fit needs 250 returns)", backfill.Output);
        Prices.AssertReturns(Prices.Returns(prices), desk.Histories()["IPO"]);
    }

    [Fact]
    public void One_unreadable_file_is_named_and_no_symbol_changes()
    {
        using var desk = new Desk();
        desk.Run("ingest,filter").Ready();
        var folder = desk.WritePrices("prices", Prices.Daily("GOOD", days: 301));
        desk.Files.Write(Path.Combine("prices", "LOST.csv"), "<html>404 Not Found</html>");

        var backfill = desk.Backfill(folder);

        Assert.Equal(2, backfill.ExitCode);
        Assert.Contains("error: LOST.csv: it has no rows of numbers.", backfill.Errors, StringComparison.Ordinal);
        Assert.Equal([0], desk.Deployment.Ends(Topic.Journal));
    }

    private static List<double> PairReturns(List<Tick> a, List<Tick> b) =>
        [.. Prices.Returns(a).Zip(Prices.Returns(b), (ofA, ofB) => 0.75 * ofA + 0.25 * ofB)];

    /// <summary>The command's lines without their figures.</summary>
    private static IEnumerable<string> Outcomes(Child backfill) =>
        backfill.Lines.Select(line => line.Split(", high volatility")[0]);
}
