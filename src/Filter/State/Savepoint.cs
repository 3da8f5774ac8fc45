using RegimeMonitor.Filter.Journal;
using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.Filter.State;

/// <summary>A symbol as it was before an entry of the journal, so that the entry can be undone if it throws.</summary>
/// <param name="Record">The entry.</param>
/// <param name="Filter">The symbol's filter, or null if the symbol is a new one.</param>
/// <param name="States">Where the filter's states stood.</param>
internal readonly record struct Savepoint(JournalRecord Record, SymbolFilter? Filter, StateSequence.Mark States)
{
    public static Savepoint Before(JournalRecord record, SymbolFilter? filter) =>
        new(record, filter, filter?.States.Here ?? default);

    /// <summary>The symbol keeps its numbering, its parameters and its pin. A lost return leaves a gap.</summary>
    public void Restore(Epochs epochs)
    {
        if (Filter is null)
        {
            epochs.Store.Remove(Record.Symbol);
            return;
        }

        epochs.Store.Put(Record.Symbol, Filter);
        Filter.States.GoBackTo(States);
        if (Record.Entry is TickArrived or BarClosed or BackfillContinued)
        {
            Filter.NoteLoss();
        }
    }
}
