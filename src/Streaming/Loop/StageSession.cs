using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>The loop of one stage, for as long as its Kafka clients live: poll, push through the pipeline, produce, checkpoint.</summary>
internal sealed partial class StageSession : IDisposable
{
    private static readonly TimeSpan Round = TimeSpan.FromMilliseconds(25);
    private static readonly TimeSpan HandoverTimeout = TimeSpan.FromSeconds(10);

    private readonly StageContext context;
    private readonly IConsumer<byte[]?, byte[]?> input;
    private readonly TakeoverQueue takeovers;
    private readonly GroupMembership membership;
    private readonly Ownership ownership = new();
    private readonly Dictionary<int, PartitionWorker> workers = [];

    // Each partition's position when all of its output was last known to be acknowledged, and the next such point.
    private readonly Dictionary<int, long> acknowledged = [];
    private (Task Delivery, List<(PartitionWorker Worker, long Position)> Positions) pending = (Task.CompletedTask, []);
    private bool hasFailed;

    public StageSession(StageContext context)
    {
        this.context = context;
        input = context.Cluster.Clients.Reader(context.Group, reportsEnd: context.Topology.Input == Topic.Ticks);
        takeovers = new TakeoverQueue(context);
        membership = new GroupMembership(
            context.Cluster,
            context.Group,
            context.InputName,
            OnAssigned,
            OnRemoved,
            ownership.Doubt
        );
    }

    public void Run(CancellationToken stop)
    {
        try
        {
            while (!stop.IsCancellationRequested)
            {
                membership.Poll();
                takeovers.Advance(membership).ForEach(Begin);
                var isOwner = ownership.Confirm(membership, acknowledged);
                context.Metrics.SetReady(
                    context.InputName,
                    isOwner && membership.HasJoined && takeovers.IsIdle && context.Cluster.IsReachable
                );
                if (!isOwner)
                {
                    stop.WaitHandle.WaitOne(Round);
                    continue;
                }

                Consume();
                if (ownership.IsSure)
                {
                    Maintain();
                }
            }
        }
        catch
        {
            hasFailed = true;
            throw;
        }
        finally
        {
            context.Metrics.SetReady(context.InputName, false);
        }
    }

    /// <summary>Finishes in-flight work, checkpoints and leaves the group, as far as the broker allows.</summary>
    public void Dispose()
    {
        takeovers.Dispose();
        OnRemoved([.. workers.Keys], isOrderly: context.Cluster.IsReachable);
        membership.Dispose();
        input.Dispose();
    }

    private void Consume()
    {
        // The coarse clock, since it is read for every record.
        var deadline = Environment.TickCount64 + Round.Milliseconds;
        try
        {
            while (
                Environment.TickCount64 < deadline
                && input.Consume(Round) is { } result
                && workers.TryGetValue(result.Partition, out var worker)
            )
            {
                if (result.IsPartitionEOF)
                {
                    // A feed that uses transactions ends on a marker, which is no record and would count as lag for ever.
                    worker.Position = Math.Max(worker.Position, result.Offset);
                    continue;
                }

                worker.Process(result.ToReceived(context.Cluster.Topics));
            }
        }
        catch (ConsumeException error) when (error.Error.Code == ErrorCode.Local_AutoOffsetReset)
        {
            // Retention has overtaken a running stage. A takeover knows how to carry on from there.
            List<int> overtaken = [error.ConsumerRecord.Partition];
            if (workers.ContainsKey(overtaken[0]))
            {
                OnRemoved(overtaken, isOrderly: true);
                takeovers.Add(overtaken);
            }
        }
    }

    private void Maintain()
    {
        var now = DateTime.UtcNow;
        foreach (var worker in workers.Values)
        {
            var end = input.GetWatermarkOffsets(new TopicPartition(context.InputName, worker.Partition)).High;
            context.Metrics.SetLag(context.InputName, worker.Partition, Math.Max(0, end - worker.Position));
            worker.AdvanceClock(now, isBehind: end < 0 || worker.Position < end);
            worker.Keeper?.Refresh(context.Publisher);
            if (worker.Checkpointer is { InFlight.IsFaulted: true } failed)
            {
                failed.InFlight.GetAwaiter().GetResult();
            }
        }

        // One in each round, which spreads the copying out between the records.
        workers.Values.FirstOrDefault(worker => worker.Checkpointer is { IsDue: true })?.Checkpointer!.Start();
        ReportProgress();
    }

    /// <summary>Ingest resumes from the group's offsets. For the other stages they only show the lag to outside tools.</summary>
    private void ReportProgress()
    {
        if (!pending.Delivery.IsCompleted)
        {
            return;
        }

        pending.Delivery.GetAwaiter().GetResult();
        foreach (
            var (worker, position) in pending.Positions.Where(entry =>
                workers.GetValueOrDefault(entry.Worker.Partition) == entry.Worker
            )
        )
        {
            membership.Store(worker.Partition, acknowledged[worker.Partition] = position);
        }

        pending = (
            context.Publisher.Acknowledged(),
            [
                .. workers
                    .Values.Where(worker => worker.Position != acknowledged[worker.Partition])
                    .Select(worker => (worker, worker.Position)),
            ]
        );
    }

    private void Begin(PartitionWorker worker)
    {
        LogRestored(context.Logger, context.InputName, worker.Partition, worker.Position);
        workers[worker.Partition] = worker;
        membership.Store(worker.Partition, acknowledged[worker.Partition] = worker.Position);
        input.IncrementalAssign(Inputs(worker));
    }

    private List<TopicPartitionOffset> Inputs(PartitionWorker worker) =>
        [
            new(context.InputName, worker.Partition, worker.Position),
            .. context.Topology.Side is { } side
                ? [new(context.Cluster.Topics[side], worker.Partition, worker.SidePosition)]
                : (TopicPartitionOffset[])[],
        ];

    private void OnAssigned(List<int> partitions)
    {
        LogAssigned(context.Logger, context.InputName, partitions);
        takeovers.Add(partitions);
    }

    private void OnRemoved(List<int> partitions, bool isOrderly)
    {
        LogRemoved(context.Logger, isOrderly ? "Handing over" : "Lost", context.InputName, partitions);
        takeovers.Remove(partitions);
        var leaving = partitions.Where(workers.ContainsKey).Select(partition => workers[partition]).ToList();
        if (isOrderly && !hasFailed && leaving.Count > 0)
        {
            HandOver(leaving);
        }

        foreach (var worker in leaving)
        {
            input.IncrementalUnassign(Inputs(worker).Select(offset => offset.TopicPartition));
            workers.Remove(worker.Partition);
            acknowledged.Remove(worker.Partition);
            worker.Dispose();
        }
    }

    private void HandOver(List<PartitionWorker> leaving)
    {
        try
        {
            var checkpoints = leaving
                .Select(worker => worker.Checkpointer)
                .OfType<Checkpointer>()
                .Select(checkpointer => checkpointer.HasChanges ? checkpointer.Start() : checkpointer.InFlight);
            Task.WhenAll([.. checkpoints, context.Publisher.Acknowledged()])
                .WaitAsync(HandoverTimeout)
                .GetAwaiter()
                .GetResult();
            leaving.ForEach(worker => membership.Store(worker.Partition, worker.Position));
            membership.TryCommit(leaving.Select(worker => (worker.Partition, worker.Position)));
        }
        catch (Exception error)
            when (error is TimeoutException or DeliveryException or KafkaException or OperationCanceledException)
        {
            LogUncleanHandover(context.Logger, error.Message);
        }
    }

    [LoggerMessage(LogLevel.Information, "Given {Topic} partitions [{Partitions}]")]
    private static partial void LogAssigned(ILogger logger, string topic, List<int> partitions);

    [LoggerMessage(LogLevel.Information, "Reading {Topic} partition {Partition} from offset {Offset}")]
    private static partial void LogRestored(ILogger logger, string topic, int partition, long offset);

    [LoggerMessage(LogLevel.Information, "{How} {Topic} partitions [{Partitions}]")]
    private static partial void LogRemoved(ILogger logger, string how, string topic, List<int> partitions);

    [LoggerMessage(
        LogLevel.Warning,
        "Could not hand over in order ({Reason}). The next owner replays from the last checkpoint"
    )]
    private static partial void LogUncleanHandover(ILogger logger, string reason);
}
