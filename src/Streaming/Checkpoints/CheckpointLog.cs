using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Checkpoints;

internal sealed record Checkpoint(Marker Marker, Snapshot Snapshot);

/// <summary>Finds the checkpoint in force among the records of one partition, compacted or not.</summary>
internal sealed class CheckpointLog(string place)
{
    private readonly Dictionary<CheckpointKey, (long Offset, byte[] Value)> records = [];

    /// <summary>Every key that has not been tombstoned.</summary>
    public IEnumerable<CheckpointKey> Keys => records.Keys;

    public void Add(long offset, string? key, byte[]? value)
    {
        if (CheckpointKey.TryParse(key) is not { } parsed)
        {
            return;
        }

        if (value is [> CheckpointFormat.Version and var version, ..])
        {
            throw new FatalException(
                $"{place} holds a checkpoint in format {version}, and this release reads up to format {CheckpointFormat.Version}. "
                    + "Run the newer release that wrote it, or start afresh under another --prefix."
            );
        }

        if (value is null)
        {
            records.Remove(parsed);
        }
        else
        {
            records[parsed] = (offset, value);
        }
    }

    /// <summary>That of the highest generation which has closed one, or none in a new deployment.</summary>
    public Checkpoint? Latest()
    {
        if (records.Keys.Where(key => key.Symbol is null).Max(key => (long?)key.Generation) is not { } generation)
        {
            return null;
        }

        var (markerOffset, markerValue) = records[CheckpointKey.MarkerOf(generation)];
        var marker = CheckpointFormat.DecodeMarker(markerValue);
        var symbols = records
            .Where(record =>
                record.Key is { Symbol: not null } key
                && key.Generation == generation
                && record.Value.Offset < markerOffset
            )
            .GroupBy(record => record.Key.Symbol!, record => record.Value)
            .Select(slots =>
                (Symbol: slots.Key, CheckpointFormat.DecodeSymbol(slots.MaxBy(slot => slot.Offset).Value).State)
            )
            .Where(stored => stored.State is not null)
            .ToDictionary(stored => stored.Symbol, stored => stored.State!);
        return symbols.Count == marker.SymbolCount
            ? new Checkpoint(marker, new Snapshot(marker.Settings, marker.Shared, StateParts.Join(symbols)))
            : throw new FatalException(
                $"{place} holds {symbols.Count} of the {marker.SymbolCount} symbols of its last checkpoint, so records were dropped. The topic must be "
                    + "compacted and never expire; the embedded broker needs more --partitions. Restore the topic, or start afresh under another --prefix."
            );
    }
}
