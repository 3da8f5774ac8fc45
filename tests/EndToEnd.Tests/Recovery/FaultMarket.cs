namespace RegimeMonitor.EndToEnd.Tests.Recovery;

/// <summary>The symbols of a fault run, their settings, and what befalls each.</summary>
internal sealed class FaultMarket(int seed)
{
    public const int Symbols = PlainSymbols + CrashingSymbols + MisclosingSymbols + BackfilledSymbols;

    /// <summary>After this many rounds, each kind of mishap has happened and has had its effect.</summary>
    public const int OpeningRounds = (FirstMishapDay + 3) * SessionFeed.TicksPerDay;

    /// <summary>The long grace keeps the clock from closing a bar, or from believing a price that has jumped.</summary>
    public const string Config = $$"""
        {
          "barGrace": "1d",
          "symbols": [{ "match": "S*", "bar": "session", "hours": ["{{SessionFeed.Hours}}"], "preview": "1s" }]
        }
        """;

    private const int PlainSymbols = 24;
    private const int CrashingSymbols = 10;
    private const int MisclosingSymbols = 8;
    private const int BackfilledSymbols = 8;

    // By then a symbol has enough bars to judge a jump by.
    private const int FirstMishapDay = 7;

    // If these came more often, they would widen the recent bars until a jump was believed at once.
    private const int DaysBetweenCrashes = 20;
    private const int DaysBetweenWrongCloses = 40;

    /// <summary>The feeds of the symbols that have no bars, and give a state for each tick.</summary>
    public List<IEnumerator<Tick>> Plain { get; } =
    [.. Enumerable.Range(0, PlainSymbols).Select(index => PlainTicks(index, seed + index).GetEnumerator())];

    public List<SessionFeed> Crashing { get; } = Feeds("SC", CrashingSymbols, seed, Mishap.Crash, DaysBetweenCrashes);

    public List<SessionFeed> Misclosing { get; } =
        Feeds("SW", MisclosingSymbols, seed, Mishap.WrongClose, DaysBetweenWrongCloses);

    /// <summary>They never crash, since no preview shows a bar while the symbol's new history is going out.</summary>
    public List<SessionFeed> Backfilled { get; } = Feeds("SB", BackfilledSymbols, seed, Mishap.None, BackfilledSymbols);

    public List<SessionFeed> WithSessions => [.. Crashing, .. Misclosing, .. Backfilled];

    /// <summary>How many returns each symbol has in its latest epoch, once these ticks have been sent.</summary>
    public Dictionary<string, int> Returns(List<Tick> sent)
    {
        // The first price of a symbol makes no return.
        var returns = sent.GroupBy(tick => tick.Symbol)
            .ToDictionary(ticks => ticks.Key, ticks => ticks.First().Price is null ? ticks.Count() : ticks.Count() - 1);
        WithSessions.ForEach(feed => returns[feed.Symbol] = feed.Returns);
        return returns;
    }

    /// <summary>Prices are the harder test: one that is taken twice or missed changes the next return too.</summary>
    private static IEnumerable<Tick> PlainTicks(int index, int seed) =>
        index % 2 == 0 ? Market.Prices($"P{index}", seed) : Market.Returns($"R{index}", seed);

    /// <summary>The symbols have their own kind of mishap in turn, so that one is always near.</summary>
    private static List<SessionFeed> Feeds(string prefix, int count, int seed, Mishap own, int daysBetween)
    {
        return [.. Enumerable.Range(0, count).Select(FeedOf)];

        SessionFeed FeedOf(int index) => new($"{prefix}{index}", seed + index, day => MishapOn(day, index));

        Mishap MishapOn(int day, int index)
        {
            if (day < FirstMishapDay)
            {
                return Mishap.None;
            }

            var dayOfCycle = (day - FirstMishapDay + index * daysBetween / count) % daysBetween;
            return (dayOfCycle, dayOfCycle % 10) switch
            {
                (0, _) => own,
                (_, 3) => Mishap.BadPrint,
                (_, 6) => Mishap.MarkedSplit,
                _ => Mishap.None,
            };
        }
    }
}
