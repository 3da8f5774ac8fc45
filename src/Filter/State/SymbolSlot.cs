using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter.State;

/// <summary>
/// One symbol's place among the <see cref="Epochs"/>, which may be empty. A step gets only this, so it cannot touch
/// another symbol.
/// </summary>
internal readonly struct SymbolSlot(string name, Epochs epochs)
{
    public string Name => name;

    public FilterSettings Settings => epochs.Settings;

    /// <summary>The symbol's filter, for reading only. A change to it would not reach the next checkpoint.</summary>
    public SymbolFilter? Current => epochs.Store.Find(name);

    /// <summary>The symbol's filter, which the next checkpoint will save.</summary>
    public SymbolFilter? Edit() => epochs.Store.Edit(name);

    /// <summary>The symbol's filter, begun by this record if there is none. It is null if there is no room.</summary>
    public SymbolFilter? EditOrBegin(Received record)
    {
        if (Edit() is { } known)
        {
            return known;
        }

        return epochs.IsFull ? null : Begin(record);
    }

    /// <summary>The symbol's filter, begun afresh in this epoch unless it has reached that epoch already.</summary>
    public SymbolFilter EditFrom(long epoch)
    {
        var known = Edit();
        return known is not null && known.Last.Epoch >= epoch ? known : epochs.Begin(name, epoch);
    }

    public SymbolFilter Begin(Received record) => epochs.Begin(name, epochs.NumberFor(record));

    /// <summary>Begins an epoch that takes over the feed of one that has ended.</summary>
    public SymbolFilter BeginAfter(SymbolFilter ended, Received record) =>
        epochs.Store.Put(name, ended.InEpoch(epochs.NumberFor(record)));

    public void End(StateId last) => epochs.End(name, last.Epoch);
}
