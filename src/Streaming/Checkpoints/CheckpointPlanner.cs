using RegimeMonitor.Streaming.Embedded;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Checkpoints;

/// <summary>The records of one checkpoint. Each group may be written only once all before it is acknowledged.</summary>
internal sealed record CheckpointPlan(List<(CheckpointKey Key, byte[] Value)> Symbols, (CheckpointKey Key, byte[] Value) Marker, List<CheckpointKey> Obsolete);

/// <summary>Decides what one owner writes: every symbol the first time, and from then on those that changed.</summary>
/// <param name="generation">The owner's.</param>
/// <param name="found">The keys that were in the partition when it took over.</param>
/// <param name="eviction">Only on the embedded broker.</param>
internal sealed class CheckpointPlanner(long generation, IEnumerable<CheckpointKey> found, EvictionWatch? eviction)
{
    private readonly Dictionary<string, int> slots = [];

    // Markers go first, so that no marker outlives the records that it counts.
    private List<CheckpointKey>? inherited = [.. found.Where(key => key.Generation < generation).OrderBy(key => key.Symbol is not null)];

    public CheckpointPlan Plan(ISymbolStore store, Marker marker)
    {
        store.Changed.UnionWith(inherited is null ? eviction?.AtRisk() ?? [] : store.Symbols);
        var plan = new CheckpointPlan([], (CheckpointKey.MarkerOf(generation), CheckpointFormat.EncodeMarker(marker)), inherited ?? []);
        foreach (var symbol in store.Changed)
        {
            var state = store.Save(symbol);
            var key = new CheckpointKey(generation, slots[symbol] = 1 - slots.GetValueOrDefault(symbol, 1), symbol);
            plan.Symbols.Add((key, CheckpointFormat.EncodeSymbol(marker.InputOffset, state)));
            eviction?.Wrote(symbol, state?.Length ?? 0);
            if (state is null)
            {
                // The record of the removal goes last, or the older state would come back.
                plan.Obsolete.AddRange(key with { Slot = 1 - key.Slot }, key);
                slots.Remove(symbol);
                eviction?.Forget(symbol);
            }
        }

        eviction?.Wrote(null, plan.Marker.Value.Length);
        store.Changed.Clear();
        inherited = null;
        return plan;
    }
}
