using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Checkpoints;

/// <summary>Finds the checkpoint in force among the records of one partition, compacted or not.</summary>
/// <param name="place">What to call the partition in an error.</param>
internal sealed class CheckpointLog(string place)
{
    // Only the latest record of each key is kept, which is what compaction would leave.
    private readonly Dictionary<CheckpointKey, Entry> entries = [];

    /// <summary>Every key that has not been tombstoned.</summary>
    public IEnumerable<CheckpointKey> Keys => entries.Keys;

    /// <summary>Takes in the partition's next record.</summary>
    /// <exception cref="FatalException">A newer release wrote the record.</exception>
    public void Add(long offset, string? key, byte[]? value)
    {
        if (CheckpointKey.TryParse(key) is not { } parsed)
        {
            return;
        }

        if (value is null)
        {
            entries.Remove(parsed);
            return;
        }

        CheckVersion(value);
        entries[parsed] = new Entry(offset, value);
    }

    /// <summary>The last checkpoint of the highest generation that has a marker, or null in a new deployment.</summary>
    /// <exception cref="FatalException">Some of the checkpoint's records are gone.</exception>
    public Checkpoint? Latest()
    {
        var markerKeys = entries.Keys.Where(key => key.IsMarker).ToList();
        if (markerKeys.Count == 0)
        {
            return null;
        }

        var markerKey = markerKeys.MaxBy(key => key.Generation);
        var markerEntry = entries[markerKey];
        var marker = CheckpointFormat.DecodeMarker(markerEntry.Value);
        var states = StatesBefore(markerEntry.Offset, markerKey.Generation);
        CheckComplete(states.Count, marker.SymbolCount);
        return new Checkpoint(marker, new Snapshot(marker.Settings, marker.Shared, StateParts.Join(states)));
    }

    /// <summary>Each symbol's state, from the later of its slots that the marker at this offset closes.</summary>
    private Dictionary<string, byte[]> StatesBefore(long markerOffset, long generation)
    {
        var closed = new Dictionary<string, Entry>();
        foreach (var (key, entry) in entries)
        {
            if (key.Symbol is null || key.Generation != generation || entry.Offset >= markerOffset)
            {
                continue;
            }

            if (!closed.TryGetValue(key.Symbol, out var otherSlot) || entry.Offset > otherSlot.Offset)
            {
                closed[key.Symbol] = entry;
            }
        }

        var states = new Dictionary<string, byte[]>();
        foreach (var (symbol, entry) in closed)
        {
            if (CheckpointFormat.DecodeSymbol(entry.Value) is { } state)
            {
                states[symbol] = state;
            }
        }

        return states;
    }

    private void CheckVersion(byte[] value)
    {
        if (value is [var version, ..] && version > CheckpointFormat.Version)
        {
            throw new FatalException(
                $"{place} holds a checkpoint in format {version}, "
                    + $"and this release reads up to format {CheckpointFormat.Version}. "
                    + "Run the newer release that wrote it, or start afresh under another --prefix."
            );
        }
    }

    private void CheckComplete(int found, int expected)
    {
        if (found != expected)
        {
            throw new FatalException(
                $"{place} holds {found} of the {Plural.Of(expected, "symbol")} of its last checkpoint, "
                    + "so records were dropped. "
                    + "The topic must be compacted and never expire; the embedded broker needs more --partitions. "
                    + "Restore the topic, or start afresh under another --prefix."
            );
        }
    }

    private readonly record struct Entry(long Offset, byte[] Value);
}
