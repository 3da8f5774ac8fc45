using RegimeMonitor.Streaming.Embedded;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Checkpoints;

/// <summary>Decides what one owner writes: every symbol the first time, and from then on those that changed.</summary>
/// <param name="generation">The owner's generation.</param>
/// <param name="found">The keys that were in the partition when the owner took it over.</param>
/// <param name="settings">The owner's settings, from <see cref="CommonState.EncodeSettings"/>.</param>
/// <param name="eviction">Names symbols to write again though unchanged. It is null where the broker compacts.</param>
internal sealed class CheckpointPlanner(
    long generation,
    IEnumerable<CheckpointKey> found,
    byte[] settings,
    EvictionWatch? eviction
)
{
    // The slot that each name was last written to. A name is a symbol, or a further part of a large one.
    private readonly Dictionary<string, int> lastSlots = [];

    // The number of parts of each symbol that has more than one.
    private readonly Dictionary<string, int> partCounts = [];

    // The first checkpoint makes these keys of earlier owners obsolete. Markers come first, so that no marker outlives
    // the records that it counts.
    private readonly List<CheckpointKey> inherited =
    [
        .. found.Where(key => key.Generation < generation).OrderByDescending(key => key.IsMarker),
    ];

    private byte[] lastShared = [];
    private bool isFirst = true;

    /// <summary>Copies the state that has to be written, and clears the store's set of changes.</summary>
    /// <param name="store">The state of each symbol.</param>
    /// <param name="shared">The state that belongs to no one symbol.</param>
    /// <param name="marker">Where in the topics the state stands.</param>
    public CheckpointPlan Plan(ISymbolStore store, byte[] shared, Marker marker)
    {
        List<(CheckpointKey, byte[])> records = [];
        List<CheckpointKey> obsolete = [.. inherited];
        var parts = Due(store, shared).SelectMany(due => PartsOf(due, StateOf(due, store, shared)));
        foreach (var (name, state) in parts)
        {
            var key = NextKey(name);
            records.Add((key, CheckpointFormat.EncodeSymbol(marker.InputOffset, state)));
            eviction?.Wrote(name, state?.Length ?? 0);
            if (state is null)
            {
                // The record of the removal is tombstoned last, or the older state would come back.
                obsolete.AddRange(key.InOtherSlot(), key);
                lastSlots.Remove(name);
                eviction?.Forget(name);
            }
        }

        var closing = Close(marker);
        store.Changed.Clear();
        inherited.Clear();
        lastShared = shared;
        isFirst = false;
        return new CheckpointPlan(records, (CheckpointKey.MarkerOf(generation), closing), obsolete);
    }

    /// <summary>The names of the symbols and of the <see cref="CommonState"/> that have to be written.</summary>
    private List<string> Due(ISymbolStore store, byte[] shared)
    {
        HashSet<string> due = [.. store.Changed];
        if (isFirst)
        {
            due.UnionWith([CommonState.SettingsName, .. store.Symbols]);
        }

        due.UnionWith(eviction?.AtRisk().Select(StateParts.SymbolOf) ?? []);

        // The shared state comes last, where a reader who wants nothing else finds it soonest.
        var isSharedDue = due.Remove(CommonState.SharedName) || !shared.SequenceEqual(lastShared);
        return isSharedDue ? [.. due, CommonState.SharedName] : [.. due];
    }

    private byte[]? StateOf(string name, ISymbolStore store, byte[] shared) =>
        name switch
        {
            CommonState.SettingsName => settings,
            CommonState.SharedName => shared,
            _ => store.Save(name),
        };

    /// <summary>The parts to write for a symbol. A part that it had before and no longer needs has no state.</summary>
    private IEnumerable<(string Name, byte[]? State)> PartsOf(string symbol, byte[]? state)
    {
        var parts = StateParts.Split(state);
        var countBefore = partCounts.Remove(symbol, out var count) ? count : 1;
        if (parts.Length > 1)
        {
            partCounts[symbol] = parts.Length;
        }

        return Enumerable
            .Range(0, Math.Max(countBefore, parts.Length))
            .Select(part => (StateParts.Name(symbol, part), parts.ElementAtOrDefault(part)));
    }

    private CheckpointKey NextKey(string name)
    {
        var slot = lastSlots.TryGetValue(name, out var last) ? 1 - last : 0;
        lastSlots[name] = slot;
        return new CheckpointKey(generation, slot, name);
    }

    private byte[] Close(Marker marker)
    {
        var closing = CheckpointFormat.EncodeMarker(marker with { RecordCount = lastSlots.Count });
        eviction?.WroteOther(closing.Length);
        return closing;
    }
}
