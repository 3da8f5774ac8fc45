using System.Collections.Concurrent;
using RegimeMonitor.Streaming.Loop;

namespace RegimeMonitor.Streaming.Tests.Loop.Harness;

/// <summary>A seat in a consumer group that exists only in memory. The test plays the group's coordinator.</summary>
/// <param name="committed">The group's offsets, which all its seats share.</param>
internal sealed class Seat(ConcurrentDictionary<int, long> committed) : IGroupMembership
{
    private readonly Queue<Action> news = [];
    private IGroupListener? listener;
    private volatile bool isExpelled;
    private int commitsAsked;

    public bool HasJoined => true;

    /// <summary>The number of calls of <see cref="TryCommit"/>, whether they were refused or not.</summary>
    public int CommitsAsked => Volatile.Read(ref commitsAsked);

    public Seat Join(IGroupListener member)
    {
        listener = member;
        return this;
    }

    public void Assign(int partition) => news.Enqueue(() => listener?.OnAssigned([partition]));

    public void Remove(int partition, bool isOrderly) =>
        news.Enqueue(() => listener?.OnRemoved([partition], isOrderly));

    public void ReportTrouble() => news.Enqueue(() => listener?.OnTrouble());

    /// <summary>Puts the member out of the group without telling it, as a time-out does.</summary>
    public void Expel() => isExpelled = true;

    public void Poll()
    {
        while (news.TryDequeue(out var tell))
        {
            tell();
        }
    }

    public void Store(int partition, long offset)
    {
        if (!isExpelled)
        {
            committed[partition] = offset;
        }
    }

    public bool TryCommit(IReadOnlyDictionary<int, long> offsets)
    {
        foreach (var (partition, offset) in offsets)
        {
            Store(partition, offset);
        }

        Interlocked.Increment(ref commitsAsked);
        return !isExpelled;
    }

    public Dictionary<int, long> Committed(IEnumerable<int> partitions, CancellationToken cancel) =>
        committed.Where(entry => partitions.Contains(entry.Key)).ToDictionary();

    public void Dispose() => Expel();
}
