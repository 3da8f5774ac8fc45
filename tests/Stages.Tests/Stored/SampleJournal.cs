using RegimeMonitor.Models;

namespace RegimeMonitor.Stages.Tests.Stored;

/// <summary>The journal of the stored samples, which has every kind of entry, and ticks for every family.</summary>
internal sealed class SampleJournal
{
    private const string Feed = "market.ticks";
    private const int Rows = 12;

    // The offset at which the part after the checkpoint begins, in the journal and in the feed.
    private const int LaterOffset = 1000;

    // One stays warming, one gets a fit, and one is removed.
    private static readonly string[] Newcomers = ["WARM", "FITTED", "GONE"];

    private readonly List<StoredRecord> records = [];
    private readonly int firstOffset;

    private SampleJournal(int firstOffset) => this.firstOffset = firstOffset;

    public static List<StoredRecord> BeforeCheckpoint(Dictionary<string, FitDocument> fits)
    {
        var journal = new SampleJournal(firstOffset: 0);
        journal.Add(key: null, new TicksLost(Feed, 0, TopicIsNew: true));
        foreach (var (symbol, fit) in fits)
        {
            journal.Add(symbol, new ParametersPushed(fit, Pin: symbol == "latent"));
        }

        var early = TicksBySymbol().SelectMany(ticks => ticks[..CheckpointIn(ticks)]);
        var firsts = Newcomers.Select(name => new Tick(name, Given.Day(0)) { Return = 0.01, History = true });
        journal.Add("SESSION", new ParametersPushed(Given.Parameters, Pin: false));
        journal.AddTicks([.. early, .. firsts, .. SessionUpToAJump()], fromOffset: 0);
        journal.Add("SESSION", new SplitAnnounced(Request: 1, Member: null, new AnnouncedSplit(Given.Day(3), 2)));

        // One backfill is still coming in at the checkpoint, and one is still going out.
        journal.Add("STAGED", new BackfillPart(Request: 2, Index: 0, History(from: 0, count: 3)));
        journal.Add("LONG", LastPart("LONG", request: 3, index: 0, History(from: 0, count: 1003)));

        var firstState = new StateId(StoredDeployment.Timestamp, 1);
        journal.Add("WARM", new FitDeclined("it has no regimes", firstState));
        journal.Add("FITTED", new FitProposed(Given.Parameters, firstState));
        journal.Add("GONE", new ResetRequested(Remove: true));
        return journal.records;
    }

    public static List<StoredRecord> AfterCheckpoint()
    {
        var journal = new SampleJournal(LaterOffset);
        var redelivered = new Tick("WARM", Given.Day(0)) { Return = 0.5 };
        journal.AddTicks([redelivered], fromOffset: 0);

        var late = TicksBySymbol().SelectMany(ticks => ticks[CheckpointIn(ticks)..]);
        var crashes = Newcomers.Select(name => new Tick(name, Given.Day(1)) { Return = -0.2 });
        journal.AddTicks([.. late, .. crashes, .. SessionAfterTheJump()], LaterOffset);
        journal.Add("STAGED", LastPart("STAGED", request: 2, index: 1, History(from: 3, count: 2)));
        journal.Add("LONG", new BackfillContinued());
        journal.Add("LONG", new RequestAnswered(Request: 3, new StateId(StoredDeployment.Timestamp, 1003), null));

        journal.Add("BARS", new BarClosed(Given.Day(9000).AddHours(5)));
        journal.Add("latent", new ResetRequested(Remove: false));
        return journal.records;
    }

    /// <summary>This puts the checkpoint inside a basket's row, and inside a bar.</summary>
    private static int CheckpointIn(List<Tick> ticks) => ticks.Count * 5 / 6 - 1;

    private static IEnumerable<List<Tick>> TicksBySymbol()
    {
        foreach (var (name, specimen) in Zoo.All)
        {
            yield return [.. specimen.Draw(Rows, seed: 1).SelectMany(row => TicksOf(name, specimen.Basket, row))];
        }

        yield return [.. Enumerable.Range(0, Rows).Select(PriceInBar)];
    }

    /// <summary>A wrong close that is yet to be healed, and a price that is yet to be borne out.</summary>
    private static Tick[] SessionUpToAJump() =>
        [
            InSession(day: 0, hour: 16) with
            {
                Price = 100,
            },
            InSession(day: 1, hour: 16) with
            {
                Price = 10,
            },
            InSession(day: 2, hour: 9) with
            {
                Price = 100,
                Bid = 99,
                Ask = 101,
            },
            InSession(day: 2, hour: 10) with
            {
                Price = 101,
                High = 102,
                Low = 99,
            },
            InSession(day: 2, hour: 11) with
            {
                Price = 50,
                Id = "a",
            },
        ];

    private static Tick[] SessionAfterTheJump() =>
        [
            InSession(day: 2, hour: 11) with
            {
                Price = 51,
                Id = "a",
            },
            InSession(day: 2, hour: 12) with
            {
                Bid = 100,
            },
            InSession(day: 3, hour: 9) with
            {
                Price = 50,
            },
            InSession(day: 3, hour: 10) with
            {
                Price = 17,
                Split = 3,
            },
            InSession(day: 4, hour: 9) with
            {
                Return = 0.01,
                Range = 0.02,
            },
        ];

    private static Tick InSession(int day, int hour) => new("SESSION", Given.Day(day).AddHours(hour));

    private static Observation[] History(int from, int count) =>
        [
            .. Enumerable
                .Range(from, count)
                .Select(day => new Observation(Given.Day(day), Math.Sin(day) / 100) { Range = 0.02 }),
        ];

    private static BackfillPart LastPart(string symbol, long request, int index, Observation[] returns)
    {
        var end = new HistoryEnd(
            new Tick(symbol, returns[^1].Time) { Price = 100, History = true },
            returns[^1].Return,
            Unfinished: null
        );
        return new BackfillPart(request, index, returns)
        {
            Ending = new BackfillEnding(Bar: null, Basket: null, [end]),
        };
    }

    private static Tick PriceInBar(int index) =>
        new("BARS", Given.Day(9000).AddMinutes(25 * index)) { Price = 100 + Math.Sin(index) };

    private static IEnumerable<Tick> TicksOf(string name, Basket? basket, Observation row)
    {
        if (basket is null)
        {
            return [new Tick(name, row.Time) { Return = row.Return, Range = row.Range }];
        }

        var columns = basket.Members.Concat(basket.Factors);
        var values = row.Members.Concat(row.Factors);
        return columns.Zip(values, (member, value) => new Tick(name, row.Time) { Return = value, Member = member });
    }

    private void Add(string? key, JournalEntry entry) =>
        records.Add(new StoredRecord(firstOffset + records.Count, key, entry.Encode()));

    private void AddTicks(IEnumerable<Tick> ticks, int fromOffset)
    {
        foreach (var (index, tick) in ticks.Index())
        {
            var source = new RecordSource(Feed, 0, fromOffset + index);
            Add(tick.Symbol, new TickArrived(tick, source, StoredDeployment.Timestamp));
        }
    }
}
