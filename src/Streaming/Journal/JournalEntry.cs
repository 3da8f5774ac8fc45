using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Streaming.Journal;

/// <summary>An event that affects a symbol's states. The record's key is the symbol.</summary>
internal abstract record JournalEntry : IMessage
{
    public byte[] Encode() => JournalFormat.Encode(this);
}

/// <summary>A valid tick, with the place and the timestamp of the record that it came from.</summary>
internal sealed record TickArrived(Tick Tick, RecordSource Source, long SourceTimestamp) : JournalEntry
{
    /// <summary>Its place among the ticks of that record.</summary>
    public int Index { get; init; }
}

/// <summary>The symbol's open bar has ended, and every tick that was sent in time for it is in the journal.</summary>
internal sealed record BarClosed(DateTime End) : JournalEntry;

/// <summary>Records of an input partition went unread. Every journal partition gets one, with no key.</summary>
internal sealed record TicksLost(string Topic, int Partition, bool TopicIsNew) : JournalEntry;

/// <summary>Recalibrate's fit on a window that ended at a state.</summary>
internal sealed record FitProposed(FitDocument Fit, StateId Through) : JournalEntry;

/// <summary>Why Recalibrate has no parameters to offer a warming symbol.</summary>
internal sealed record FitDeclined(string Reason, StateId Through) : JournalEntry;

/// <summary>An operator's parameters. Pinned ones are not replaced by later fits.</summary>
internal sealed record ParametersPushed(FitDocument Fit, bool Pin) : JournalEntry;

/// <summary>An operator ends the symbol's epoch. Unless the symbol is removed, a new one begins at once.</summary>
internal sealed record ResetRequested(bool Remove) : JournalEntry;
