using System.Diagnostics;
using Confluent.Kafka;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>
/// A seat in a Kafka consumer group. Its consumer reads no records, and another client reads the partitions that it is
/// given. So a long restore needs no pause or seek, and never keeps the group waiting.
/// </summary>
internal sealed class GroupMembership : IGroupMembership
{
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan CallTimeout = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(100);

    // The newer protocol tells a member nothing while it has no partitions. After this long, it takes itself for a
    // standby.
    private static readonly TimeSpan StandbyAfter = TimeSpan.FromSeconds(10);

    private readonly string topic;
    private readonly IGroupListener listener;
    private readonly bool usesNewerProtocol;
    private readonly IConsumer<byte[]?, byte[]?> member;
    private readonly List<TopicPartition> toPause = [];
    private readonly Stopwatch sinceJoining = Stopwatch.StartNew();
    private bool wasAssigned;
    private volatile bool isLeaving;

    /// <summary>Joins the group, whose members share out the partitions of the topic.</summary>
    public GroupMembership(Cluster cluster, string group, string topic, IGroupListener listener)
    {
        this.topic = topic;
        this.listener = listener;
        usesNewerProtocol = !cluster.Clients.UsesClassicProtocol;
        member = cluster.Clients.Member(group, listener.OnTrouble, HandleRebalances);
        member.Subscribe(topic);
    }

    public bool HasJoined => wasAssigned || (usesNewerProtocol && sinceJoining.Elapsed > StandbyAfter);

    public void Poll()
    {
        member.Consume(TimeSpan.Zero);
        if (toPause.Count > 0)
        {
            member.Pause(toPause);
            toPause.Clear();
        }
    }

    public void Store(int partition, long offset) =>
        member.StoreOffset(new TopicPartitionOffset(topic, partition, offset));

    public bool TryCommit(IReadOnlyDictionary<int, long> offsets)
    {
        var commits = offsets.Select(entry => new TopicPartitionOffset(topic, entry.Key, entry.Value)).ToList();
        try
        {
            return FinishesInTime(() => member.Commit(commits));
        }
        catch (KafkaException error) when (!IsPermanent(error))
        {
            return false;
        }
        catch (KafkaException error) when (error.Error.Code == ErrorCode.TopicAuthorizationFailed)
        {
            throw new TopicDeniedException(topic);
        }
    }

    public Dictionary<int, long> Committed(IEnumerable<int> partitions, CancellationToken cancel)
    {
        var wanted = partitions.Select(partition => new TopicPartition(topic, partition)).ToList();
        cancel.ThrowIfCancellationRequested();
        while (true)
        {
            try
            {
                return member
                    .Committed(wanted, RequestTimeout)
                    .Where(entry => entry.Offset >= 0)
                    .ToDictionary(entry => entry.Partition.Value, entry => entry.Offset.Value);
            }
            catch (KafkaException error) when (!IsPermanent(error))
            {
                cancel.Sleep(RetryDelay);
            }
        }
    }

    /// <summary>Says goodbye if the broker is there, so that a successor need not wait for the time-out.</summary>
    public void Dispose()
    {
        isLeaving = true;
        FinishesInTime(Leave);
    }

    private void HandleRebalances(ConsumerBuilder<byte[]?, byte[]?> builder) =>
        builder
            .SetPartitionsAssignedHandler((_, partitions) => Assign(partitions))
            .SetPartitionsRevokedHandler((_, offsets) => Remove(offsets, isOrderly: true))
            .SetPartitionsLostHandler((_, offsets) => Remove(offsets, isOrderly: false));

    /// <summary>This consumer starts at the partitions' ends, and is then paused, so that it fetches nothing.</summary>
    private IEnumerable<TopicPartitionOffset> Assign(List<TopicPartition> partitions)
    {
        wasAssigned = true;
        toPause.AddRange(partitions);
        listener.OnAssigned(partitions.ConvertAll(partition => partition.Partition.Value));
        return partitions.Select(partition => new TopicPartitionOffset(partition, Offset.End));
    }

    private void Remove(List<TopicPartitionOffset> offsets, bool isOrderly)
    {
        if (isLeaving)
        {
            return;
        }

        // A member that has lost its partitions has been put out of the group, and has to join again.
        if (!isOrderly)
        {
            wasAssigned = false;
        }

        sinceJoining.Restart();
        var partitions = offsets.ConvertAll(offset => offset.TopicPartition);
        toPause.RemoveAll(partitions.Contains);
        listener.OnRemoved(partitions.ConvertAll(partition => partition.Partition.Value), isOrderly);
    }

    private void Leave()
    {
        try
        {
            member.Close();
        }
        catch (KafkaException)
        {
            // The group drops this member anyway, once its time-out has passed.
        }

        member.Dispose();
    }

    /// <summary>
    /// Limits the wait for a call that takes no time-out of its own, and that would wait for an absent broker for as
    /// long as the group's session lasts.
    /// </summary>
    private static bool FinishesInTime(Action call)
    {
        var task = Task.Factory.StartNew(call, TaskCreationOptions.LongRunning);
        if (!task.EndsWithin(CallTimeout))
        {
            return false;
        }

        task.Join();
        return true;
    }

    private static bool IsPermanent(KafkaException error) =>
        error.Error.IsFatal
        || error.Error.Code is ErrorCode.GroupAuthorizationFailed or ErrorCode.TopicAuthorizationFailed;
}
