using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Checkpoints;

/// <summary>Closes a checkpoint. Symbols' records that come before it belong to it, and later ones do not.</summary>
internal sealed record Marker
{
    /// <summary>The next offset of the input.</summary>
    public required long InputOffset { get; init; }

    /// <summary>The record before <see cref="InputOffset"/>, or null if the stage has not seen it.</summary>
    public Bookmark? LastInput { get; init; }

    /// <summary>The next offset of each side input. One that is not named is read from its start.</summary>
    public IReadOnlyDictionary<Topic, long> SideOffsets { get; init; } = new Dictionary<Topic, long>();

    /// <summary>For each derived topic, an offset that the output of all later input is at or after.</summary>
    public required IReadOnlyDictionary<Topic, long> OutputOffsets { get; init; }

    /// <summary>The number of records that it closes, by which a restore notices a missing one.</summary>
    public int RecordCount { get; init; }

    /// <summary>The partition count of the monitor's topics, which decides where each symbol's state is.</summary>
    public required int PartitionCount { get; init; }
}
