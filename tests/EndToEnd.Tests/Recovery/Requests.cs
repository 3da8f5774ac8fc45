using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.EndToEnd.Tests.Recovery;

/// <summary>Finds the backfills and the announced splits in a journal, and Filter's answers to them.</summary>
internal sealed class Requests(Tap journal)
{
    /// <summary>Each request, with the place among its symbol's ticks that chance has given it.</summary>
    public List<Placed> All()
    {
        var requests = new List<Placed>();
        var lastTicks = new Dictionary<string, DateTime>();
        foreach (var record in journal.Drained().Records)
        {
            var symbol = record.Key!;
            var entry = EntryOf(record);
            if (entry is TickArrived arrived)
            {
                // A tick that comes a second time is an earlier one.
                lastTicks[symbol] = Times.Later(lastTicks.GetValueOrDefault(symbol), arrived.Tick.Time);
            }
            else if (entry is BackfillPart or SplitAnnounced)
            {
                requests.Add(new Placed(symbol, entry, After: lastTicks[symbol]));
            }
        }

        return requests;
    }

    /// <summary>Filter's answer, or null if there is none yet.</summary>
    public RequestAnswered? AnswerTo(string symbol, JournalEntry request)
    {
        var number = request is BackfillPart part ? part.Request : ((SplitAnnounced)request).Request;
        var entries = journal.Records.Where(record => record.Key == symbol).Select(EntryOf);
        return entries.OfType<RequestAnswered>().FirstOrDefault(answer => answer.Request == number);
    }

    /// <summary>Waits until Filter has answered each of these, and fails if it has refused one.</summary>
    public void WaitUntilDone(IEnumerable<Placed> requests)
    {
        foreach (var (symbol, entry, _) in requests)
        {
            Eventually.True(() => AnswerTo(symbol, entry) is not null, () => $"{symbol}: {entry}");
            Assert.Null(AnswerTo(symbol, entry)!.Problem);
        }
    }

    private static JournalEntry? EntryOf(Received record) => JournalFormat.TryDecode(record.Key!, record.Value);

    /// <summary>A request, which followed the symbol's tick of the time <paramref name="After"/>.</summary>
    internal sealed record Placed(string Symbol, JournalEntry Entry, DateTime After);
}
