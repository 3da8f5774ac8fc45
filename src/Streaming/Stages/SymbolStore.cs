using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Streaming.Stages;

/// <summary>The state of each symbol of a partition. It notes which ones the next checkpoint must write.</summary>
internal sealed class SymbolStore<T>(Snapshot snapshot, Func<string, BinaryReader, T> read) : ISymbolStore
    where T : class, IStorable
{
    private readonly Dictionary<string, T> states = Restore(snapshot, read);
    private readonly HashSet<string> leftOutOfSweeps = [];

    public IReadOnlyCollection<string> Symbols => states.Keys;

    public IReadOnlyCollection<T> All => states.Values;

    public HashSet<string> Changed { get; } = [];

    /// <summary>A symbol's state, for reading only. A change to it would not reach the next checkpoint.</summary>
    public T? Find(string symbol) => states.GetValueOrDefault(symbol);

    /// <summary>A symbol's state, which the next checkpoint will save.</summary>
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
        leftOutOfSweeps.Remove(symbol);
        states[symbol] = state;
        return state;
    }

    public void Remove(string symbol)
    {
        if (states.Remove(symbol))
        {
            Changed.Add(symbol);
        }
    }

    /// <summary>
    /// Does timed work on every symbol, and gives what comes of it. A symbol that throws is left out of later sweeps
    /// until it is put anew, or it would shut out those after it every time.
    /// </summary>
    public IEnumerable<TResult> Sweep<TResult>(Func<T, TResult?> visit)
        where TResult : class
    {
        foreach (var (symbol, state) in states)
        {
            if (!leftOutOfSweeps.Contains(symbol) && Visit(symbol, state, visit) is { } result)
            {
                yield return result;
            }
        }
    }

    public byte[]? Save(string symbol) => Find(symbol) is { } state ? Binary.Encode(state.Write) : null;

    private static Dictionary<string, T> Restore(Snapshot snapshot, Func<string, BinaryReader, T> read)
    {
        var restored = new Dictionary<string, T>(snapshot.Symbols.Count);
        foreach (var (symbol, stored) in snapshot.Symbols)
        {
            restored[symbol] = Binary.Decode(stored, reader => read(symbol, reader));
        }

        return restored;
    }

    private TResult? Visit<TResult>(string symbol, T state, Func<T, TResult?> visit)
    {
        try
        {
            return visit(state);
        }
        catch (Exception error) when (Failures.IsFault(error))
        {
            leftOutOfSweeps.Add(symbol);
            throw new SymbolException(symbol, error);
        }
    }
}
