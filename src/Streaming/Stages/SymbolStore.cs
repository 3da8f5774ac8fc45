using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Streaming.Stages;

/// <summary>What a checkpoint needs from a pipeline's state.</summary>
internal interface ISymbolStore
{
    IReadOnlyCollection<string> Symbols { get; }

    /// <summary>The symbols that were edited or removed since the last checkpoint, which clears the set.</summary>
    HashSet<string> Changed { get; }

    /// <summary>A symbol's state, or none if it was removed.</summary>
    byte[]? Save(string symbol);
}

internal interface IStorable
{
    void Write(BinaryWriter writer);
}

/// <summary>The state of each symbol of a partition. Whoever changes one asks for it by <see cref="Edit"/>.</summary>
internal sealed class SymbolStore<T>(Snapshot snapshot, Func<string, BinaryReader, T> read) : ISymbolStore
    where T : class, IStorable
{
    private readonly Dictionary<string, T> states = snapshot.Symbols.ToDictionary(
        stored => stored.Key,
        stored => Binary.Decode(stored.Value, reader => read(stored.Key, reader))
    );

    public IReadOnlyCollection<string> Symbols => states.Keys;

    public IReadOnlyCollection<T> All => states.Values;

    public HashSet<string> Changed { get; } = [];

    public T? Find(string symbol) => states.GetValueOrDefault(symbol);

    public T? Edit(string symbol)
    {
        if (states.TryGetValue(symbol, out var state))
        {
            Changed.Add(symbol);
        }

        return state;
    }

    public T Put(string symbol, T state)
    {
        Changed.Add(symbol);
        return states[symbol] = state;
    }

    public void Remove(string symbol)
    {
        if (states.Remove(symbol))
        {
            Changed.Add(symbol);
        }
    }

    public byte[]? Save(string symbol) => Find(symbol) is { } state ? Binary.Encode(state.Write) : null;
}
