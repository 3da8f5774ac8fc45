using System.Reactive.Linq;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Filter.State;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter.Journal;

/// <summary>The operators that take a record of the journal to its symbol.</summary>
internal static class JournalOperators
{
    /// <summary>Hands the journal's entries on, and rejects each record that holds none.</summary>
    public static IObservable<OutputRecord> Decode(
        this IObservable<Received> records,
        Func<IObservable<JournalRecord>, IObservable<OutputRecord>> then
    ) => records.Decode(JournalRecord.TryDecode, RejectStray, then);

    /// <summary>Drops the ticks that Ingest wrote a second time after a restart.</summary>
    public static IObservable<JournalRecord> DropRedeliveries(
        this IObservable<JournalRecord> journal,
        Redeliveries redeliveries
    ) => journal.Where(record => redeliveries.Admit(record.Entry));

    /// <summary>Gives a loss of ticks, which names an input partition, to each symbol that it may concern.</summary>
    public static IObservable<JournalRecord> SpreadLosses(this IObservable<JournalRecord> journal, Epochs epochs) =>
        journal.SelectMany(record => record.Entry is TicksLost loss ? Spread(record, loss, epochs) : [record]);

    /// <summary>Runs each record through the state of its symbol, and passes on what comes of that.</summary>
    public static IObservable<T> ScanBySymbol<T>(
        this IObservable<JournalRecord> journal,
        Epochs epochs,
        Func<SymbolSlot, JournalRecord, IEnumerable<T>> step
    ) => journal.SelectMany(record => step(epochs.SlotOf(record.Symbol), record));

    private static JournalRecord[] Spread(JournalRecord record, TicksLost loss, Epochs epochs)
    {
        var partition = new InputPartition(loss.Topic, loss.Partition);
        var concerned = epochs.All.Where(filter => filter.Intake.MayComeThrough(partition));
        return [.. concerned.Select(filter => record with { Symbol = filter.Symbol })];
    }

    private static Rejection RejectStray(Received record)
    {
        const string Detail = "the record is not a journal entry. Only the monitor may write to this topic";
        return new Rejection(RejectionReasons.Malformed, Detail) { Source = record.Source };
    }
}
