using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Streaming.Stages;

internal abstract record StageInput;

/// <summary>A record from a topic. Its timestamp is in Unix milliseconds, and not positive if it has none.</summary>
internal sealed record Received(Topic Topic, RecordSource Source, long Timestamp, string? Key, byte[]? Value)
    : StageInput
{
    /// <summary>What a tombstone on the parameters topic means.</summary>
    public EpochEnded? Ended { get; init; }

    public string? TraceParent { get; init; }

    /// <summary>The timestamp, kept well within what a <see cref="DateTime"/> can hold.</summary>
    public DateTime Time => DateTime.UnixEpoch.AddMilliseconds(Math.Clamp(Timestamp, 0, 1e14));
}

/// <summary>The clock, many times a second. It is not part of a replay.</summary>
internal sealed record Pulse(DateTime Now) : StageInput
{
    /// <summary>The partition has records that are still to be read.</summary>
    public bool IsBehind { get; init; }

    public int Partition { get; init; }

    /// <summary>The next offset of the input.</summary>
    public long Position { get; init; }
}

/// <summary>
/// Input was gone before it was read. What had been published since the checkpoint cannot be derived again, so the
/// last such record of each key comes with it.
/// </summary>
internal sealed record InputLost(
    string Topic,
    int Partition,
    bool TopicIsNew,
    IReadOnlyCollection<Received> LastPublished
) : StageInput;

internal sealed record InputProgress(int Partition, long Position, bool IsBehind) : StageInput;
