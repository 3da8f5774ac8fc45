using Confluent.Kafka;
using RegimeMonitor.Streaming.Health;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>The partitions that a stage has restored and is reading, with the consumer that reads them.</summary>
internal sealed class ActivePartitions(StageContext context, LagMeter lag, StuckWatch stuckWatch) : IDisposable
{
    private const long SlowRecordMilliseconds = 500;

    // A record may also have been slow because it waited out an outage, which earns it no long rest.
    private const long LongestRestMilliseconds = 2000;

    private readonly Dictionary<int, PartitionWorker> workers = [];

    // A partition is not read for a while after a slow record, or its backlog would shut out all the others. This holds
    // the time, on the clock of Environment.TickCount64, at which each such rest ends.
    private readonly Dictionary<int, long> restsUntil = [];

    // Only a feed may use transactions, and only then does the end of a partition tell more than its last record.
    private readonly IConsumer<byte[]?, byte[]?> consumer = context.Cluster.Clients.Reader(
        context.Group,
        reportsEnd: context.Topology.Input == Topic.Ticks
    );

    public IReadOnlyCollection<int> Partitions => workers.Keys;

    public IReadOnlyCollection<PartitionWorker> Workers => workers.Values;

    /// <summary>Whether any partition had records waiting at the last <see cref="Maintain"/>.</summary>
    public bool IsBehind { get; private set; }

    /// <summary>The workers of those of the partitions that are active.</summary>
    public List<PartitionWorker> WorkersOf(IEnumerable<int> partitions) =>
        [.. partitions.Where(workers.ContainsKey).Select(partition => workers[partition])];

    /// <summary>Starts to read the worker's partition, from where the worker stands.</summary>
    public void Add(PartitionWorker worker)
    {
        workers[worker.Partition] = worker;
        consumer.IncrementalAssign(InputsOf(worker));
    }

    /// <summary>Stops reading the worker's partition, and disposes of the worker.</summary>
    public void Remove(PartitionWorker worker)
    {
        var wasResting = restsUntil.Remove(worker.Partition);
        if (!wasResting)
        {
            StopReading(worker);
        }

        workers.Remove(worker.Partition);
        lag.Forget(worker.Partition);
        worker.Dispose();
    }

    /// <summary>Gives each record that arrives to its partition's worker, for about as long as it is told.</summary>
    /// <param name="time">How long to go on.</param>
    /// <param name="onOvertaken">Is told of a partition whose next record retention has removed.</param>
    public void ProcessRecords(TimeSpan time, Action<int> onOvertaken)
    {
        // The clock is read for every record, so this is the coarse and cheap one.
        var now = Environment.TickCount64;
        var deadline = now + (long)time.TotalMilliseconds;
        EndRests(dueBy: now);
        try
        {
            while (now < deadline)
            {
                var result = consumer.Consume(time);
                if (result is null || !workers.TryGetValue(result.Partition, out var worker))
                {
                    EndRests(dueBy: long.MaxValue);
                    return;
                }

                var before = now;
                Process(worker, result);
                now = Environment.TickCount64;
                RestIfSlow(worker, before, now);
            }
        }
        catch (ConsumeException error) when (error.Error.Code == ErrorCode.Local_AutoOffsetReset)
        {
            var partition = error.ConsumerRecord.Partition.Value;
            if (workers.ContainsKey(partition))
            {
                onOvertaken(partition);
            }
        }
    }

    /// <summary>Does what is due between records: reports the lag, advances the clocks and checkpoints.</summary>
    /// <param name="acknowledged">For each partition, the position before which all input has its output out.</param>
    /// <exception cref="DeliveryException">A checkpoint has failed.</exception>
    public void Maintain(IReadOnlyDictionary<int, long> acknowledged)
    {
        var now = context.Clock.GetUtcNow().UtcDateTime;
        IsBehind = false;
        foreach (var (partition, worker) in workers)
        {
            var fetchedEnd = consumer.GetWatermarkOffsets(new TopicPartition(context.InputName, partition)).High;
            var end = lag.Note(partition, acknowledged[partition], fetchedEnd);
            var isEndUnknown = end < 0;
            var hasBacklog = worker.Position < end;
            IsBehind |= hasBacklog;
            worker.AdvanceClock(now, isBehind: isEndUnknown || hasBacklog);
            worker.Keeper?.Refresh(context.Publisher);
            worker.Checkpointer?.ThrowIfFailed();
        }

        StartOneCheckpoint();
    }

    public void Dispose() => consumer.Dispose();

    private void Process(PartitionWorker worker, ConsumeResult<byte[]?, byte[]?> result)
    {
        if (result.IsPartitionEOF)
        {
            // A transaction ends with a marker, which takes an offset but is no record. It must not count as lag.
            worker.Position = Math.Max(worker.Position, result.Offset);
        }
        else
        {
            var record = result.ToReceived(context.Cluster.Topics);
            stuckWatch.InHand = record;
            worker.Process(record);
            stuckWatch.InHand = null;
        }
    }

    /// <summary>The other partitions get a turn after a slow record, unless they have nothing to read.</summary>
    private void RestIfSlow(PartitionWorker worker, long began, long ended)
    {
        var took = ended - began;
        if (took > SlowRecordMilliseconds && workers.Count > 1)
        {
            StopReading(worker);
            restsUntil[worker.Partition] = ended + Math.Min(took, LongestRestMilliseconds);
        }
    }

    private void EndRests(long dueBy)
    {
        foreach (var (partition, until) in restsUntil)
        {
            if (until <= dueBy)
            {
                restsUntil.Remove(partition);
                consumer.IncrementalAssign(InputsOf(workers[partition]));
            }
        }
    }

    private void StopReading(PartitionWorker worker) =>
        consumer.IncrementalUnassign(InputsOf(worker).Select(input => input.TopicPartition));

    /// <summary>Starting only one in each round spreads the copying of state out between the records.</summary>
    private void StartOneCheckpoint()
    {
        foreach (var worker in workers.Values)
        {
            if (worker.Checkpointer is { IsDue: true } checkpointer)
            {
                checkpointer.Start();
                return;
            }
        }
    }

    private List<TopicPartitionOffset> InputsOf(PartitionWorker worker)
    {
        List<TopicPartitionOffset> inputs = [new(context.InputName, worker.Partition, worker.Position)];
        foreach (var (side, position) in worker.SidePositions)
        {
            inputs.Add(new TopicPartitionOffset(context.Cluster.Topics[side], worker.Partition, position));
        }

        return inputs;
    }
}
