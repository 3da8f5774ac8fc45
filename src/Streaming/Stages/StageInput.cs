using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Streaming.Stages;

/// <summary>Something that the loop tells a pipeline.</summary>
internal abstract record StageInput;

/// <summary>A record from a topic. Its timestamp is in Unix milliseconds, and not positive if it has none.</summary>
internal sealed record Received(Topic Topic, RecordSource Source, long Timestamp, string? Key, byte[]? Value)
    : StageInput
{
    // This is in the year 5138, which leaves room to add to a time without overflow.
    private const double LatestTimestamp = 1e14;

    /// <summary>Set for a tombstone on the parameters topic, which ends an epoch.</summary>
    public EpochEnded? Ended { get; init; }

    public string? TraceParent { get; init; }

    /// <summary>The timestamp as a time. One that is out of range is moved into it.</summary>
    public DateTime Time => DateTime.UnixEpoch.AddMilliseconds(Math.Clamp(Timestamp, 0, LatestTimestamp));
}

/// <summary>How far the input has been read. It comes before each move of the clock, and never in a replay.</summary>
/// <param name="Topic">The input's name.</param>
/// <param name="Partition">The pipeline's partition.</param>
/// <param name="Position">The offset of the next record.</param>
/// <param name="IsBehind">Whether the partition has records that are still to be read.</param>
internal sealed record InputProgress(string Topic, int Partition, long Position, bool IsBehind) : StageInput;

/// <summary>
/// A record without a position that an earlier owner published to <see cref="Topology.Recalled"/>. It comes before the
/// replay, and the checkpoint may know of it already.
/// </summary>
internal sealed record PublishedEarlier(Received Record) : StageInput;

/// <summary>Records of the input were deleted before they were read.</summary>
/// <param name="Topic">The input's name.</param>
/// <param name="Partition">The partition that lost them.</param>
/// <param name="TopicIsNew">Whether a new topic or a copy has taken its place, so that offsets start again.</param>
/// <param name="LastPublished">
/// The last record of each key that was published since the checkpoint. A replay can no longer derive these.
/// </param>
internal sealed record InputLost(
    string Topic,
    int Partition,
    bool TopicIsNew,
    IReadOnlyCollection<Received> LastPublished
) : StageInput;
