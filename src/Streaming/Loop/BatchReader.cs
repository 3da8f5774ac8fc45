using Confluent.Kafka;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>Slow work on the records of a topic, such as calling a webhook.</summary>
internal interface IBatchHandler
{
    /// <summary>How long a batch stays open after its first record.</summary>
    TimeSpan Linger { get; }

    int MaxBatch { get; }

    /// <summary>The records come again unless it completes.</summary>
    Task HandleAsync(List<Received> records, CancellationToken cancel);

    /// <summary>Retention removed records before they were handled.</summary>
    void Missed(long count);

    /// <summary>The records that wait, the batch in hand included.</summary>
    void ReportBacklog(long count);
}

/// <summary>
/// Gives a topic's records to a handler at least once, a batch at a time, as a consumer group of its own. The topic is
/// the queue, so a handler that is stuck takes no memory and holds up no other.
/// </summary>
internal sealed class BatchReader : IDisposable
{
    private static readonly TimeSpan Round = TimeSpan.FromMilliseconds(25);

    private readonly Cluster cluster;
    private readonly string topic;
    private readonly IReadOnlyDictionary<int, long> starts;
    private readonly IBatchHandler handler;
    private readonly IConsumer<byte[]?, byte[]?> input;
    private readonly GroupMembership membership;
    private readonly List<int> arriving = [];

    // The first offset of each partition that has not been handled.
    private readonly Dictionary<int, long> positions = [];

    private List<Received> batch = [];
    private long batchOpenedAt;
    private (Task Work, CancellationTokenSource Cancel)? running;

    /// <param name="cluster">Where to read.</param>
    /// <param name="group">The consumer group.</param>
    /// <param name="role">The topic.</param>
    /// <param name="starts">Where to begin in a partition that the group has never read.</param>
    /// <param name="handler">Is given one batch at a time.</param>
    public BatchReader(
        Cluster cluster,
        string group,
        Topic role,
        IReadOnlyDictionary<int, long> starts,
        IBatchHandler handler
    )
    {
        (this.cluster, topic, this.starts, this.handler) = (cluster, cluster.Topics[role], starts, handler);
        input = cluster.Clients.Reader(group, skipsLoss: true);
        membership = new GroupMembership(
            cluster,
            group,
            topic,
            arriving.AddRange,
            (partitions, _) => Remove(partitions),
            () => { }
        );
    }

    public bool HasJoined => membership.HasJoined && arriving.Count == 0;

    /// <summary>Does one short round of work.</summary>
    public void Poll(CancellationToken stop)
    {
        membership.Poll();
        if (arriving.Count > 0)
        {
            Begin(stop);
        }

        if (running is not var (work, _))
        {
            Gather();
        }
        else if (Task.WaitAny([work], Round) == 0)
        {
            Finish();
        }

        handler.ReportBacklog(
            positions.Sum(entry =>
                Math.Max(0, input.GetWatermarkOffsets(new TopicPartition(topic, entry.Key)).High - entry.Value)
            )
        );
    }

    public void Dispose()
    {
        Remove([.. positions.Keys]);
        membership.Dispose();
        input.Dispose();
    }

    private void Begin(CancellationToken stop)
    {
        var committed = membership.Committed(arriving, stop);
        var begun = arriving.ConvertAll(partition =>
            (Partition: partition, Offset: committed.GetValueOrDefault(partition, starts[partition]))
        );

        // Committed at once, or a restart would take the group for new again and skip what came in between.
        if (membership.TryCommit(begun))
        {
            begun.ForEach(entry => positions[entry.Partition] = entry.Offset);
            input.IncrementalAssign(
                begun.Select(entry => new TopicPartitionOffset(topic, entry.Partition, entry.Offset))
            );
            arriving.Clear();
        }
    }

    private void Gather()
    {
        for (
            var wait = Round;
            batch.Count < handler.MaxBatch && input.Consume(wait) is { } result;
            wait = TimeSpan.Zero
        )
        {
            batchOpenedAt = batch.Count == 0 ? TimeProvider.System.GetTimestamp() : batchOpenedAt;
            batch.Add(result.ToReceived(cluster.Topics));
        }

        if (
            batch.Count >= handler.MaxBatch
            || (batch.Count > 0 && TimeProvider.System.GetElapsedTime(batchOpenedAt) >= handler.Linger)
        )
        {
            var (records, cancel) = (batch, new CancellationTokenSource());
            running = (Task.Run(() => handler.HandleAsync(records, cancel.Token), CancellationToken.None), cancel);
        }
    }

    private void Finish()
    {
        var (work, cancel) = running!.Value;
        cancel.Dispose();
        running = null;
        work.GetAwaiter().GetResult();
        foreach (var partition in batch.GroupBy(record => record.Source.Partition, record => record.Source.Offset))
        {
            if (partition.Last() + 1 - positions[partition.Key] - partition.Count() is > 0 and var missed)
            {
                handler.Missed(missed);
            }

            membership.Store(partition.Key, positions[partition.Key] = partition.Last() + 1);
        }

        batch = [];
    }

    /// <summary>A batch spans partitions, so those that stay go back to where it began.</summary>
    private void Remove(List<int> partitions)
    {
        arriving.RemoveAll(partitions.Contains);
        if (running is var (work, cancel))
        {
            cancel.Cancel();
            Task.WaitAny(work);
            cancel.Dispose();
        }

        (running, batch) = (null, []);
        input.IncrementalUnassign(positions.Keys.Select(partition => new TopicPartition(topic, partition)));
        partitions.ForEach(partition => positions.Remove(partition));
        input.IncrementalAssign(positions.Select(entry => new TopicPartitionOffset(topic, entry.Key, entry.Value)));
    }
}
