namespace RegimeMonitor.Streaming.Kafka;

/// <summary>What has become of a partition since a stage read it.</summary>
internal enum Fate
{
    /// <summary>Its offsets still hold, though retention may have passed them.</summary>
    Unchanged,

    /// <summary>It has records that were read under other offsets, so it is a copy or was cut short.</summary>
    Renumbered,

    /// <summary>It has nothing that was read already, so the topic was made anew.</summary>
    New,
}

/// <summary>What has become of a partition, and the offset of its first record that has not been read.</summary>
internal sealed record Whereabouts(Fate Fate, long FirstUnread)
{
    /// <summary>All that can be told where only the next offset to read is remembered, and no record.</summary>
    public static Whereabouts ByOffsetAlone(long next, OffsetRange held) =>
        next > held.High ? new Whereabouts(Fate.New, held.Low) : new Whereabouts(Fate.Unchanged, next);
}
