using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;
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

/// <summary>Why Recalibrate has no parameters to offer for a window that ended at a state.</summary>
internal sealed record FitDeclined(string Reason, StateId Through) : JournalEntry;

/// <summary>An operator's parameters. Pinned ones are not replaced by later fits.</summary>
internal sealed record ParametersPushed(FitDocument Fit, bool Pin) : JournalEntry;

/// <summary>An operator ends the symbol's epoch. Unless the symbol is removed, a new one begins at once.</summary>
internal sealed record ResetRequested(bool Remove) : JournalEntry;

/// <summary>An operator tells of a split. In a basket's copy, the member is the symbol that splits.</summary>
internal sealed record SplitAnnounced(long Request, string? Member, AnnouncedSplit Split) : JournalEntry;

/// <summary>A piece of a symbol's new history. Nothing changes until the piece that has the ending has come.</summary>
/// <param name="Request">Is the same for all the pieces of one history.</param>
/// <param name="Index">Counts the pieces from 0.</param>
/// <param name="Returns">They follow those of the piece before.</param>
internal sealed record BackfillPart(long Request, int Index, IReadOnlyList<Observation> Returns) : JournalEntry
{
    public BackfillEnding? Ending { get; init; }
}

/// <summary>What a new history was made for, and where its files leave each symbol.</summary>
internal sealed record BackfillEnding(Bar? Bar, Basket? Basket, IReadOnlyList<HistoryEnd> Ends);

/// <summary>Filter's own cue to publish the next states of a new history.</summary>
internal sealed record BackfillContinued : JournalEntry;

/// <summary>Filter's answer to a split or a backfill, for the command that waits for it. It changes no state.</summary>
/// <param name="Request">The number that the command gave its request.</param>
/// <param name="Last">The last state of the new history, or the last one before the split.</param>
/// <param name="Problem">Why it was refused, if it was.</param>
internal sealed record RequestAnswered(long Request, StateId Last, string? Problem) : JournalEntry;
