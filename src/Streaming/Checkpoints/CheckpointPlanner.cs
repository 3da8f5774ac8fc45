using RegimeMonitor.Streaming.Embedded;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Checkpoints;

/// <summary>The records of one checkpoint. Each group may be written only once all before it is acknowledged.</summary>
internal sealed record CheckpointPlan(
    List<(CheckpointKey Key, byte[] Value)> Symbols,
    (CheckpointKey Key, byte[] Value) Marker,
    List<CheckpointKey> Obsolete
);

/// <summary>Decides what one owner writes: every symbol the first time, and from then on those that changed.</summary>
/// <param name="generation">The owner's.</param>
/// <param name="found">The keys that were in the partition when it took over.</param>
/// <param name="eviction">Only on the embedded broker.</param>
internal sealed class CheckpointPlanner(long generation, IEnumerable<CheckpointKey> found, EvictionWatch? eviction)
{
    private readonly Dictionary<string, int> slots = [];

    // Only for the symbols that have more than one.
    private readonly Dictionary<string, int> partCounts = [];

    // Markers go first, so that no marker outlives the records that it counts.
    private List<CheckpointKey>? inherited =
    [
        .. found.Where(key => key.Generation < generation).OrderBy(key => key.Symbol is not null),
    ];

    public CheckpointPlan Plan(ISymbolStore store, Marker marker)
    {
        store.Changed.UnionWith(
            inherited is null ? eviction?.AtRisk().Select(StateParts.SymbolOf) ?? [] : store.Symbols
        );
        var (records, obsolete) = (new List<(CheckpointKey, byte[])>(), inherited ?? []);
        foreach (var (name, state) in store.Changed.SelectMany(symbol => PartsOf(symbol, store.Save(symbol))))
        {
            var key = new CheckpointKey(generation, slots[name] = 1 - slots.GetValueOrDefault(name, 1), name);
            records.Add((key, CheckpointFormat.EncodeSymbol(marker.InputOffset, state)));
            eviction?.Wrote(name, state?.Length ?? 0);
            if (state is null)
            {
                // The record of the removal goes last, or the older state would come back.
                obsolete.AddRange(key with { Slot = 1 - key.Slot }, key);
                slots.Remove(name);
                eviction?.Forget(name);
            }
        }

        var closing = CheckpointFormat.EncodeMarker(
            marker with
            {
                SymbolCount = marker.SymbolCount + partCounts.Values.Sum(count => count - 1),
            }
        );
        eviction?.Wrote(null, closing.Length);
        store.Changed.Clear();
        inherited = null;
        return new CheckpointPlan(records, (CheckpointKey.MarkerOf(generation), closing), obsolete);
    }

    /// <summary>With no state for a part that is no longer needed.</summary>
    private IEnumerable<(string Name, byte[]? State)> PartsOf(string symbol, byte[]? state)
    {
        var (parts, before) = (StateParts.Split(state), partCounts.Remove(symbol, out var count) ? count : 1);
        if (parts.Length > 1)
        {
            partCounts[symbol] = parts.Length;
        }

        return Enumerable
            .Range(0, Math.Max(before, parts.Length))
            .Select(part => (StateParts.Name(symbol, part), parts.ElementAtOrDefault(part)));
    }
}
