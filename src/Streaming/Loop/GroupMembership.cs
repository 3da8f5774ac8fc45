using System.Diagnostics;
using Confluent.Kafka;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>
/// A stage's seat in its consumer group. It only learns which partitions are its own and reports progress; another
/// client reads them, so a long restore needs no pause or seek, and never keeps the group waiting.
/// </summary>
internal sealed class GroupMembership : IDisposable
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Standby = TimeSpan.FromSeconds(10);

    private readonly IConsumer<byte[]?, byte[]?> member;
    private readonly string topic;
    private readonly List<TopicPartition> unpaused = [];
    private readonly Stopwatch joining = Stopwatch.StartNew();
    private readonly bool usesNewerProtocol;
    private bool wasAssigned;
    private volatile bool isLeaving;

    /// <param name="cluster">Where the group is.</param>
    /// <param name="group">Its name.</param>
    /// <param name="topic">The topic whose partitions it shares out.</param>
    /// <param name="assigned">Called from <see cref="Poll"/> with new partitions.</param>
    /// <param name="removed">Likewise, with whether they are still ours to checkpoint.</param>
    /// <param name="troubled">Likewise, when a connection has failed.</param>
    public GroupMembership(
        Cluster cluster,
        string group,
        string topic,
        Action<List<int>> assigned,
        Action<List<int>, bool> removed,
        Action troubled
    )
    {
        (this.topic, usesNewerProtocol) = (topic, !cluster.Clients.UsesClassicProtocol);
        void Remove(List<TopicPartitionOffset> offsets, bool isOrderly)
        {
            if (isLeaving)
            {
                return;
            }

            wasAssigned &= isOrderly;
            joining.Restart();
            unpaused.RemoveAll(partition => offsets.Exists(offset => offset.TopicPartition == partition));
            removed(offsets.ConvertAll(offset => offset.Partition.Value), isOrderly);
        }

        member = cluster.Clients.Member(group, troubled, builder => builder
                .SetPartitionsAssignedHandler(
                    (_, partitions) =>
                    {
                        wasAssigned = true;
                        unpaused.AddRange(partitions);
                        assigned(partitions.ConvertAll(partition => partition.Partition.Value));
                        return partitions.Select(partition => new TopicPartitionOffset(partition, Offset.End));
                    }
                )
                .SetPartitionsRevokedHandler((_, offsets) => Remove(offsets, isOrderly: true))
                .SetPartitionsLostHandler((_, offsets) => Remove(offsets, isOrderly: false)));
        member.Subscribe(topic);
    }

    /// <summary>The newer protocol tells a member nothing while it has no partitions, so a standby knows only by the time that passes.</summary>
    public bool HasJoined => wasAssigned || (usesNewerProtocol && joining.Elapsed > Standby);

    public void Poll()
    {
        member.Consume(TimeSpan.Zero);
        if (unpaused.Count > 0)
        {
            member.Pause(unpaused);
            unpaused.Clear();
        }
    }

    /// <summary>The offset is committed in the background.</summary>
    public void Store(int partition, long offset) =>
        member.StoreOffset(new TopicPartitionOffset(topic, partition, offset));

    /// <summary>The coordinator refuses a commit from a former member, so success proves that the partitions are still ours.</summary>
    public bool TryCommit(IEnumerable<(int Partition, long Offset)> offsets)
    {
        var list = offsets.Select(entry => new TopicPartitionOffset(topic, entry.Partition, entry.Offset)).ToList();
        try
        {
            return FinishesInTime(() => member.Commit(list));
        }
        catch (KafkaException error) when (!IsPermanent(error))
        {
            return false;
        }
    }

    public void Commit(IReadOnlyCollection<(int Partition, long Offset)> offsets, CancellationToken cancel)
    {
        while (!TryCommit(offsets))
        {
            cancel.WaitHandle.WaitOne(100);
            cancel.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Only partitions that have an offset are present.</summary>
    public Dictionary<int, long> Committed(IEnumerable<int> partitions, CancellationToken cancel)
    {
        while (true)
        {
            cancel.ThrowIfCancellationRequested();
            try
            {
                return member
                    .Committed(partitions.Select(partition => new TopicPartition(topic, partition)), Timeout)
                    .Where(offset => offset.Offset >= 0)
                    .ToDictionary(offset => offset.Partition.Value, offset => offset.Offset.Value);
            }
            catch (KafkaException error) when (!IsPermanent(error))
            {
                cancel.WaitHandle.WaitOne(100);
            }
        }
    }

    /// <summary>Gives the partitions up in order if the broker is there, so that a successor need not wait for the time-out.</summary>
    public void Dispose()
    {
        isLeaving = true;
        FinishesInTime(() =>
        {
            try
            {
                member.Close();
            }
            catch (KafkaException)
            {
                // The group's time-out does the same.
            }

            member.Dispose();
        });
    }

    /// <summary>These calls take no time-out, and would wait for an absent broker for as long as a session lasts.</summary>
    private static bool FinishesInTime(Action call)
    {
        var task = Task.Factory.StartNew(call, TaskCreationOptions.LongRunning);
        if (Task.WaitAny([task], 2 * Timeout) < 0)
        {
            return false;
        }

        task.GetAwaiter().GetResult();
        return true;
    }

    private static bool IsPermanent(KafkaException error) =>
        error.Error.IsFatal
        || error.Error.Code is ErrorCode.GroupAuthorizationFailed or ErrorCode.TopicAuthorizationFailed;
}
