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
        journal.AddTicks(early.Concat(firsts), fromOffset: 0);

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
        journal.AddTicks(late.Concat(crashes), LaterOffset);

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

    private static Tick PriceInBar(int index) =>
        new("BARS", Given.Day(9000).AddMinutes(25 * index)) { Price = 100 + Math.Sin(index) };

    private static IEnumerable<Tick> TicksOf(string name, Basket? basket, Observation row)
    {
        if (basket is null)
        {
            return [new Tick(name, row.Time) { Return = row.Return }];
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
