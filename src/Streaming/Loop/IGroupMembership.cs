namespace RegimeMonitor.Streaming.Loop;

/// <summary>
/// A seat in a consumer group, through which a loop learns which partitions are its own and reports its progress.
/// Offsets are given by partition, and each is the next offset to read. Disposing of it leaves the group.
/// </summary>
internal interface IGroupMembership : IDisposable
{
    /// <summary>Whether the group has said which partitions are this member's, even if there are none.</summary>
    bool HasJoined { get; }

    /// <summary>Passes any news to the <see cref="IGroupListener"/> on this thread, without waiting.</summary>
    void Poll();

    /// <summary>Has the offset committed in the background.</summary>
    void Store(int partition, long offset);

    /// <summary>
    /// Commits the offsets and waits for the answer. The coordinator refuses a commit from a former member, so success
    /// proves that the partitions are still this member's.
    /// </summary>
    bool TryCommit(IReadOnlyDictionary<int, long> offsets);

    /// <summary>The group's offsets for those partitions that have one. It waits while the broker is away.</summary>
    Dictionary<int, long> Committed(IEnumerable<int> partitions, CancellationToken cancel);
}
