using System.Diagnostics;
using Confluent.Kafka;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>
/// Gives a topic's records to a handler at least once, a batch at a time, as a consumer group of its own. The topic is
/// the queue, so a handler that is stuck takes no memory and holds up no other.
/// </summary>
internal sealed class BatchReader : IGroupListener, IDisposable
{
    private static readonly TimeSpan Round = TimeSpan.FromMilliseconds(25);

    private readonly TopicNames names;
    private readonly string topic;
    private readonly IReadOnlyDictionary<int, long> starts;
    private readonly IBatchHandler handler;
    private readonly IConsumer<byte[]?, byte[]?> input;
    private readonly GroupMembership membership;

    // These partitions have been assigned, but are not being read yet.
    private readonly List<int> arriving = [];

    // For each partition that is being read, this is the first offset that has not been handled.
    private readonly Dictionary<int, long> positions = [];

    private List<Received> batch = [];
    private long batchOpenedAt;
    private Handling? handling;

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
        names = cluster.Topics;
        topic = names[role];
        this.starts = starts;
        this.handler = handler;
        input = cluster.Clients.Reader(group, skipsLoss: true);
        membership = new GroupMembership(cluster, group, topic, listener: this);
    }

    public bool HasJoined => membership.HasJoined && arriving.Count == 0;

    private bool IsBatchFull => batch.Count >= handler.MaxBatch;

    private bool HasBatchLingered => batch.Count > 0 && Stopwatch.GetElapsedTime(batchOpenedAt) >= handler.Linger;

    /// <summary>Does one short round of work.</summary>
    public void Poll(CancellationToken stop)
    {
        membership.Poll();
        if (arriving.Count > 0)
        {
            BeginReading(stop);
        }

        if (handling is null)
        {
            FillBatch();
            StartHandlingIfDue();
        }
        else if (handling.Work.EndsWithin(Round))
        {
            Finish(handling);
        }

        handler.ReportBacklog(positions.Keys.Sum(BacklogOf));
    }

    public void OnAssigned(List<int> partitions) => arriving.AddRange(partitions);

    public void OnRemoved(List<int> partitions, bool isOrderly) => StopReading(partitions);

    /// <summary>Records may be handled twice, so there is no need to make sure of the partitions.</summary>
    public void OnTrouble() { }

    public void Dispose()
    {
        StopReading([.. positions.Keys]);
        membership.Dispose();
        input.Dispose();
    }

    private void BeginReading(CancellationToken stop)
    {
        var committed = membership.Committed(arriving, stop);
        var offsets = new Dictionary<int, long>();
        foreach (var partition in arriving)
        {
            offsets[partition] = committed.GetValueOrDefault(partition, starts[partition]);
        }

        // Without a commit now, a restart would take the group for new again, and skip what came in between.
        if (!membership.TryCommit(offsets))
        {
            return;
        }

        foreach (var (partition, offset) in offsets)
        {
            positions[partition] = offset;
        }

        Assign(offsets);
        arriving.Clear();
    }

    /// <summary>A batch spans partitions, so it is dropped, and those that stay go back to where it began.</summary>
    private void StopReading(List<int> partitions)
    {
        arriving.RemoveAll(partitions.Contains);
        DropBatch();
        input.IncrementalUnassign(positions.Keys.Select(partition => new TopicPartition(topic, partition)));
        partitions.ForEach(partition => positions.Remove(partition));
        Assign(positions);
    }

    private void Assign(Dictionary<int, long> offsets) =>
        input.IncrementalAssign(offsets.Select(entry => new TopicPartitionOffset(topic, entry.Key, entry.Value)));

    /// <summary>Waits for one record at most, and then takes those that have already arrived.</summary>
    private void FillBatch()
    {
        var wait = Round;
        while (!IsBatchFull && input.Consume(wait) is { } result)
        {
            if (batch.Count == 0)
            {
                batchOpenedAt = Stopwatch.GetTimestamp();
            }

            batch.Add(result.ToReceived(names));
            wait = TimeSpan.Zero;
        }
    }

    private void StartHandlingIfDue()
    {
        if (IsBatchFull || HasBatchLingered)
        {
            var records = batch;
            var cancel = new CancellationTokenSource();
            var work = Task.Run(() => handler.HandleAsync(records, cancel.Token), CancellationToken.None);
            handling = new Handling(work, cancel);
        }
    }

    private void Finish(Handling ended)
    {
        ended.Cancel.Dispose();
        handling = null;
        ended.Work.Join();

        foreach (var records in batch.GroupBy(record => record.Source.Partition))
        {
            MoveOn(partition: records.Key, next: records.Last().Source.Offset + 1, handled: records.Count());
        }

        batch = [];
    }

    private void MoveOn(int partition, long next, int handled)
    {
        var missed = next - positions[partition] - handled;
        if (missed > 0)
        {
            handler.Missed(missed);
        }

        positions[partition] = next;
        membership.Store(partition, next);
    }

    private void DropBatch()
    {
        if (handling is not null)
        {
            handling.Cancel.Cancel();
            handling.Work.WaitForEnd();
            handling.Cancel.Dispose();
            handling = null;
        }

        batch = [];
    }

    private long BacklogOf(int partition)
    {
        var end = input.GetWatermarkOffsets(new TopicPartition(topic, partition)).High;
        return Math.Max(0, end - positions[partition]);
    }

    /// <summary>The handler's work on the batch.</summary>
    private sealed record Handling(Task Work, CancellationTokenSource Cancel);
}
