using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter.State;

/// <summary>
/// The symbols of one partition, each in its current epoch. An epoch is a run of states that are numbered from 1. It
/// begins with a symbol's first tick or parameters, and ends when the symbol is reset or becomes another series.
/// </summary>
internal sealed class Epochs
{
    public Epochs(Snapshot snapshot, long highestEnded)
    {
        Settings = FilterSettings.Of(snapshot);
        Store = new SymbolStore<SymbolFilter>(snapshot, (symbol, reader) => Read(symbol, reader, snapshot.Format));
        HighestEnded = highestEnded;
    }

    public FilterSettings Settings { get; }

    public SymbolStore<SymbolFilter> Store { get; }

    public IReadOnlyCollection<SymbolFilter> All => Store.All;

    public bool IsFull => All.Count >= Settings.MaxSymbolsPerPartition;

    /// <summary>The highest epoch of this partition that has ended.</summary>
    public long HighestEnded { get; private set; }

    public SymbolSlot SlotOf(string symbol) => new(symbol, this);

    /// <summary>
    /// The number for an epoch that this record begins. It is the record's timestamp, but always above those that have
    /// ended, whatever the writers' clocks say.
    /// </summary>
    public long NumberFor(Received record) => Math.Max(record.Timestamp, HighestEnded + 1);

    public SymbolFilter Begin(string symbol, long epoch) =>
        Store.Put(symbol, SymbolFilter.Begin(symbol, epoch, Settings.Symbols.For(symbol)));

    public void End(string symbol, long epoch)
    {
        HighestEnded = Math.Max(HighestEnded, epoch);
        Store.Remove(symbol);
    }

    private SymbolFilter Read(string symbol, BinaryReader reader, int format) =>
        SymbolFilter.Read(reader, symbol, Settings.Symbols.For(symbol), format);
}
