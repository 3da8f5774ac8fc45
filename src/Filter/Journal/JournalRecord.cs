using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter.Journal;

/// <summary>An entry of the journal, with the symbol that it is about and the record that held it.</summary>
/// <param name="Symbol">The record's key. It is empty for a loss of ticks, which is about many symbols.</param>
/// <param name="Entry">What happened.</param>
/// <param name="Received">Where and when the entry was written.</param>
internal sealed record JournalRecord(string Symbol, JournalEntry Entry, Received Received)
{
    /// <summary>The record's entry, or null if the monitor did not write the record.</summary>
    public static JournalRecord? TryDecode(Received record)
    {
        var symbol = record.Key ?? "";
        var entry = JournalFormat.TryDecode(symbol, record.Value);
        var lacksSymbol = record.Key is null && entry is not TicksLost;
        return entry is null || lacksSymbol ? null : new JournalRecord(symbol, entry, record);
    }
}
