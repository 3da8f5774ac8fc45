using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Streaming.Checkpoints;

/// <summary>Finds where in a stage's input its checkpoints stand, even if the input has been replaced since.</summary>
internal static class CheckpointInput
{
    /// <param name="search">Looks at the input.</param>
    /// <param name="input">The input's name.</param>
    /// <param name="checkpoints">The checkpoint of each partition that has one.</param>
    /// <param name="bounds">The offsets that those partitions of the input hold.</param>
    public static Dictionary<int, Whereabouts> Locate(
        RecordSearch search,
        string input,
        Dictionary<int, Checkpoint> checkpoints,
        Dictionary<int, OffsetRange> bounds
    )
    {
        var remembered = checkpoints.Select(entry => LastInputOf(entry.Value.Marker, input, partition: entry.Key));
        var found = search.Locate(remembered.OfType<Remembered>(), bounds);
        foreach (var (partition, checkpoint) in checkpoints)
        {
            var held = bounds[partition];
            var whereabouts = found.GetValueOrDefault(partition)
                ?? Whereabouts.ByOffsetAlone(checkpoint.Marker.InputOffset, held);

            // Beside a checkpoint that was copied, records that look new are more likely a copy with new timestamps.
            var isDisguisedCopy = whereabouts.Fate == Fate.New && checkpoint.WasCopied && !held.IsEmpty;
            found[partition] = isDisguisedCopy ? new Whereabouts(Fate.Renumbered, held.High) : whereabouts;
        }

        return found;
    }

    private static Remembered? LastInputOf(Marker marker, string input, int partition)
    {
        var source = new RecordSource(input, partition, marker.InputOffset - 1);
        return marker.LastInput is { } last ? new Remembered(source, last.Timestamp, last.Marks) : null;
    }
}
