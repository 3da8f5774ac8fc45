using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>Brings newly assigned partitions to the point at which their last owner stopped. docs/architecture.md has the argument.</summary>
internal sealed class Takeover(
    StageContext context,
    GroupMembership membership,
    IReadOnlyList<int> partitions,
    CancellationToken cancel
) : IDisposable
{
    private readonly LogReader reader = new(context.Cluster, context.Group, cancel);
    private readonly Topology topology = context.Topology;
    private readonly Publisher publisher = context.Publisher;
    private readonly Dictionary<int, PartitionWorker> workers = [];

    /// <summary>The workers become the caller's.</summary>
    public List<PartitionWorker> Run()
    {
        // What this process sent as an earlier owner has to be in the log before the log is read.
        Await(publisher.Acknowledged());
        if (topology.Checkpoints is { } checkpoints)
        {
            FromCheckpoints(checkpoints);
        }
        else
        {
            FromCommittedOffsets();
        }

        List<PartitionWorker> ready = [.. workers.Values];
        workers.Clear();
        return ready;
    }

    public void Dispose()
    {
        reader.Dispose();
        foreach (var worker in workers.Values)
        {
            worker.Dispose();
        }
    }

    private void FromCommittedOffsets()
    {
        var committed = membership.Committed(partitions, cancel);
        var hasRunBefore =
            committed.Count < partitions.Count
            && context
                .Cluster.Bounds(Topic.Journal, Enumerable.Range(0, context.Cluster.Partitions), cancel)
                .Values.Any(journal => journal.High > 0);
        foreach (var (partition, bounds) in context.Cluster.Bounds(context.InputName, partitions, cancel))
        {
            var worker = workers[partition] = new PartitionWorker(
                context,
                partition,
                context.Stage.Open(Snapshot.Empty(context.Settings))
            )
            {
                Position = committed.GetValueOrDefault(partition, bounds.Low),
            };
            if (InputLoss.Affects(worker.Position, bounds))
            {
                InputLoss.Skip(context, worker, bounds, []);
            }
            else if (hasRunBefore && !committed.ContainsKey(partition))
            {
                InputLoss.StartOver(context, worker);
            }
        }

        Await(publisher.Acknowledged());
        membership.Commit([.. workers.Values.Select(worker => (worker.Partition, worker.Position))], cancel);
    }

    private void FromCheckpoints(Topic topic)
    {
        var generations = Claim(topic);
        var logs = Load(topic, partitions);
        var checkpoints = logs.ToDictionary(log => log.Key, log => log.Value.Latest());
        CheckPartitionCount(topic, checkpoints);

        var bounds = Bounds(topology.Input);
        var sideBounds = topology.Side is { } side ? Bounds(side) : [];
        var positions = checkpoints.ToDictionary(
            entry => entry.Key,
            entry => entry.Value?.Marker.InputOffset ?? bounds[entry.Key].Low
        );
        var committed = membership.Committed(partitions, cancel);
        var reached = positions.ToDictionary(
            entry => entry.Key,
            entry =>
                checkpoints[entry.Key] is not null
                && committed.GetValueOrDefault(entry.Key) is var offset
                && offset <= bounds[entry.Key].High
                    ? Math.Max(offset, entry.Value)
                    : entry.Value
        );

        // Having been the owner after the claim proves that any later owner's generation is higher.
        membership.Commit([.. reached.Select(entry => (entry.Key, entry.Value))], cancel);

        var lost = partitions
            .Where(partition => InputLoss.Affects(positions[partition], bounds[partition]))
            .ToHashSet();
        var published = new PublishedSince(
            context,
            reader,
            checkpoints.ToDictionary(entry => entry.Key, entry => entry.Value?.Marker),
            keepLastOf: lost,
            cancel
        );
        foreach (var (partition, checkpoint) in checkpoints)
        {
            var worker = workers[partition] = new PartitionWorker(
                context,
                partition,
                context.Stage.Open(checkpoint?.Snapshot ?? Snapshot.Empty(context.Settings))
            )
            {
                Position = positions[partition],
                SidePosition = SidePosition(
                    checkpoint?.Marker.SideOffset ?? 0,
                    sideBounds.GetValueOrDefault(partition)
                ),
                AlreadyPublished = published.Positions[partition],
                Keeper = published.Keepers.GetValueOrDefault(partition),
            };
            if (lost.Contains(partition))
            {
                InputLoss.Skip(context, worker, bounds[partition], published.LastRecords(partition));
            }
        }

        CatchUp(reached);
        Await(publisher.Acknowledged());

        // This generation's first checkpoint also records changed settings, or a loss, before any output depends on them.
        foreach (var (partition, worker) in workers)
        {
            if (checkpoints[partition] is { } checkpoint && checkpoint.Marker.Settings != context.Settings)
            {
                worker.ApplyCurrentSettings();
            }

            var planner = new CheckpointPlanner(
                generations[partition],
                logs[partition].Keys,
                context.Cluster.Kind.CreateEvictionWatch()
            );
            worker.Checkpointer = new Checkpointer(context, worker, planner);
        }

        Await(Task.WhenAll(workers.Values.Select(worker => worker.Checkpointer!.Start())));
    }

    private Dictionary<int, long> Claim(Topic topic)
    {
        foreach (var partition in partitions)
        {
            publisher.NoteEnd(topic, partition, 0);
            publisher.Send(topic, partition, CheckpointKey.Claim, CheckpointFormat.Claim);
        }

        Await(publisher.Acknowledged());
        return partitions.ToDictionary(
            partition => partition,
            partition =>
                publisher.EndOf(topic, partition) is > 0 and var end
                    ? end - 1
                    : throw new DeliveryException(
                        context.Cluster.Topics[topic],
                        "the claim was acknowledged without its offset"
                    )
        );
    }

    private Dictionary<int, CheckpointLog> Load(Topic topic, IEnumerable<int> wanted) =>
        CheckpointViewer.Load(context.Cluster, reader, topic, wanted, cancel);

    /// <summary>A partition that was added to the topics has no checkpoint to betray it, but partition 0 has.</summary>
    private void CheckPartitionCount(Topic topic, Dictionary<int, Checkpoint?> checkpoints)
    {
        var witness = checkpoints.Values.FirstOrDefault(checkpoint => checkpoint is not null)
            ?? (partitions.Contains(0) ? null : Load(topic, [0])[0].Latest());
        if (witness is not null && witness.Marker.PartitionCount != context.Cluster.Partitions)
        {
            throw TopicSetup.CountChanged(context.InputName, witness.Marker.PartitionCount, context.Cluster.Partitions);
        }
    }

    private static long SidePosition(long saved, OffsetRange bounds) =>
        InputLoss.Affects(saved, bounds) ? bounds.Low : saved;

    private Dictionary<int, OffsetRange> Bounds(Topic topic) => context.Cluster.Bounds(topic, partitions, cancel);

    /// <summary>Replays what earlier owners are known to have handled, from their output or from their committed offset.</summary>
    private void CatchUp(Dictionary<int, long> reached)
    {
        var through = workers
            .Values.Select(worker =>
                (
                    worker.Partition,
                    Last: worker
                        .AlreadyPublished.Values.Select(position => position.InputOffset)
                        .Append(reached[worker.Partition] - 1)
                        .Max()
                )
            )
            .Where(entry => entry.Last >= workers[entry.Partition].Position)
            .ToDictionary();
        reader.Read(
            through.Keys.Select(partition => (topology.Input, partition, workers[partition].Position)),
            record =>
            {
                workers[record.Partition].Process(record.ToReceived(context.Cluster.Topics));
                return record.Offset < through[record.Partition];
            }
        );
    }

    private void Await(Task task) => task.WaitAsync(cancel).GetAwaiter().GetResult();
}
