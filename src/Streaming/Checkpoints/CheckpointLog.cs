using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Models;

namespace RegimeMonitor.Streaming.Checkpoints;

/// <summary>Finds the checkpoint in force among the records of one partition, compacted or not.</summary>
/// <param name="place">What to call the partition in an error.</param>
internal sealed class CheckpointLog(string place)
{
    // Only the latest record of each key is kept, which is what compaction would leave.
    private readonly Dictionary<CheckpointKey, Entry> entries = [];

    /// <summary>Every key that has not been tombstoned.</summary>
    public IEnumerable<CheckpointKey> Keys => entries.Keys;

    public static FatalException Damaged(string place, Exception error) =>
        new(
            $"A checkpoint in {place} is damaged ({error.Message}). "
                + "Restore the topic, or start afresh under another --prefix."
        );

    /// <summary>Takes in the partition's next record.</summary>
    /// <exception cref="FatalException">A newer release wrote the record.</exception>
    public void Add(long offset, string? key, byte[]? value)
    {
        if (CheckpointKey.TryParse(key) is not { } parsed)
        {
            return;
        }

        // Some tools turn a tombstone into an empty value when they copy a topic.
        if (value is null or [])
        {
            entries.Remove(parsed);
            return;
        }

        CheckVersion(value);
        entries[parsed] = new Entry(offset, value);
    }

    /// <summary>The last checkpoint of the highest generation that has a marker, or null in a new deployment.</summary>
    /// <exception cref="FatalException">Some of the checkpoint's records are gone or damaged.</exception>
    public Checkpoint? Latest()
    {
        try
        {
            return FindLatest();
        }
        catch (Exception error) when (Binary.IsDamage(error))
        {
            throw Damaged(place, error);
        }
    }

    /// <summary>The generation of the owner whose claim has this offset.</summary>
    public long GenerationOf(long claimOffset) => Generations.OfClaim(claimOffset, Places());

    private Checkpoint? FindLatest()
    {
        var markerKeys = entries.Keys.Where(key => key.IsMarker).ToList();
        if (markerKeys.Count == 0)
        {
            return null;
        }

        var markerKey = markerKeys.MaxBy(key => key.Generation);
        var markerEntry = entries[markerKey];
        var parts = StatesBefore(markerEntry.Offset, markerKey.Generation);
        var checkpoint = CheckpointFormat.DecodeCheckpoint(markerEntry.Value, StateParts.Join(parts));
        CheckComplete(parts.Count, checkpoint.Marker.RecordCount);
        return checkpoint with { WasCopied = Generations.ShowCopying(Places()) };
    }

    private List<(long Generation, long Offset)> Places() =>
        [.. entries.Select(entry => (entry.Key.Generation, entry.Value.Offset))];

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
        var version = CheckpointFormat.VersionOf(value);
        if (version > CheckpointFormat.Version)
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
                $"{place} holds {found} of the {Plural.Of(expected, "record")} of its last checkpoint, "
                    + "so some were dropped. "
                    + "The topic must be compacted and never expire; the embedded broker needs more --partitions. "
                    + "Restore the topic, or start afresh under another --prefix."
            );
        }
    }

    private readonly record struct Entry(long Offset, byte[] Value);
}
