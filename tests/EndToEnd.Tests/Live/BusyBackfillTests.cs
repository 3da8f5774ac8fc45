namespace RegimeMonitor.EndToEnd.Tests.Live;

/// <summary>A whole market is backfilled while it trades. <c>REGIME_TEST_SYMBOLS</c> makes it larger.</summary>
public sealed class BusyBackfillTests
{
    private const int Rows = 400;
    private const int FitsBetweenRounds = 10;

    private static readonly int Symbols = TestSetting.Number("REGIME_TEST_SYMBOLS", fallback: 100);

    private readonly OpenSession session = new();

    [Fact]
    public void Many_files_are_backfilled_while_their_symbols_tick_and_no_tick_is_lost()
    {
        // A symbol with no bars shows every tick as a state. The others have a session's bar open throughout.
        const string Patterns = """ "symbols": [{ "match": "TICKS*", "bar": "none" }] """;
        using var desk = new Desk($"""{session.Settings}, {Patterns}, "fitThreads": 2""", partitions: 8);
        var fits = desk.Deployment.Listen(Topic.Parameters);
        var feeds = Enumerable.Range(0, Symbols).Select(NewFeed).ToList();
        feeds.ForEach(feed => desk.WritePrices("prices", feed.File));
        desk.Run(Deployment.AllButWeb).Ready();
        TickOnce(desk, feeds);

        var backfill = desk.Backfill(desk.Files["prices"]);
        while (!backfill.HasExited)
        {
            TickOnce(desk, feeds);

            // The backfill paces the feed, so that a slow machine gets no more ticks than a fast one.
            var awaited = fits.Count + FitsBetweenRounds;
            Eventually.True(() => fits.Count >= awaited || backfill.HasExited, () => desk.Deployment.Logs);
        }

        backfill.Succeeds();
        TickOnce(desk, feeds);
        desk.Send(feeds.Where(feed => feed.HasBars).Select(feed => session.Tomorrow(feed.Symbol, feed.LastPrice)));
        desk.Deployment.Settle(Deployment.AllButWeb);

        var histories = desk.Histories();
        Assert.All(feeds, feed => Prices.AssertReturns(feed.Returns, histories[feed.Symbol]));
        Assert.All(histories.Values, states => Assert.True(states[^1].IsReady));
        Assert.Equal(feeds.Select(feed => feed.Symbol).Order(), backfill.Lines.Select(line => line.Split(':')[0]));
        Assert.All(backfill.Lines, line => Assert.Contains(" returns, ready", line, StringComparison.Ordinal));
        Assert.Empty(desk.Rejected.Drained().Texts);

        var alerts = desk.Alerts.Drained().Alerts;
        var inStorms = histories.Values.SelectMany(states => states).Where(state => state.PriorHigh >= 0.8).ToList();
        var warned = alerts.Where(alert => alert.Severity == "warning").Select(alert => (alert.Symbol, alert.Sequence));
        Assert.NotEmpty(inStorms);
        Assert.Empty(warned.Intersect(inStorms.Select(state => (state.Symbol, state.Sequence))));
        Assert.DoesNotContain(alerts, alert => alert.Severity == "critical");
        Assert.DoesNotContain(alerts, alert => histories[alert.Symbol][(int)alert.Sequence - 1].History);
    }

    private Feed NewFeed(int index)
    {
        var hasBars = index % 2 == 0;
        var symbol = $"{(hasBars ? "DAILY" : "TICKS")}{index:D3}";
        var shift = session.Opens.Date.AddDays(-1) - Market.Day(Rows - 1);
        var file = Prices.Daily(symbol, Rows, seed: index).ConvertAll(row => row with { Time = row.Time + shift });
        return new Feed(symbol, hasBars, file);
    }

    /// <summary>Each symbol trades within a hair of its file's last close.</summary>
    private void TickOnce(Desk desk, List<Feed> feeds)
    {
        foreach (var feed in feeds)
        {
            var price = feed.File[^1].Price!.Value * (1 + 0.001 * Math.Sin(feed.Live.Count + 1));
            feed.Live.Add(session.Trade(feed.Symbol, price));
        }

        desk.Send(feeds.Select(feed => feed.Live[^1]));
        desk.Deployment.Settle("ingest,filter");
    }

    private sealed record Feed(string Symbol, bool HasBars, List<Tick> File)
    {
        public List<Tick> Live { get; } = [];

        public double LastPrice => Live[^1].Price!.Value;

        /// <summary>Today's bar runs from the file's last close. With no bars, the first tick gives none.</summary>
        public List<double> Returns =>
            HasBars ? Prices.Returns([.. File, Live[^1]]) : [.. Prices.Returns(File), .. Prices.Returns(Live)];
    }
}
