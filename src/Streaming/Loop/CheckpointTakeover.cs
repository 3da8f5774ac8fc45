using Confluent.Kafka;
using RegimeMonitor.Streaming.Admin;
using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>
/// The takeover of a stage that keeps state. It restores the last checkpoint and replays the input after it, and
/// publishes only what earlier owners did not. "Recovery" in docs/architecture.md says why the steps have this order.
/// </summary>
internal sealed class CheckpointTakeover(
    StageContext context,
    Topic checkpointTopic,
    IGroupMembership membership,
    IReadOnlyList<int> partitions,
    CancellationToken cancel
) : Takeover(context, membership, partitions, cancel)
{
    private Cluster Cluster => Context.Cluster;

    protected override void Restore()
    {
        using var reader = new LogReader(Cluster, Context.Group, Cancel);

        // 1. Claim the partitions.
        var claims = Claim();

        // 2. Read the checkpoints.
        var logs = CheckpointViewer.Load(Cluster, reader, checkpointTopic, Partitions, Cancel);
        var checkpoints = CheckpointViewer.InForce(logs).ToDictionary();
        CheckPartitionCount(reader, checkpoints);
        var points = FindResumePoints(reader, checkpoints);

        // 3. Commit. Having been the owner after the claim proves that any later owner's generation is higher.
        Commit(points.ToDictionary(point => point.Key, point => point.Value.Reached));

        // 4. Read what was published after the checkpoints.
        var published = PublishedSince.Read(Context, reader, points, Cancel);

        // 5. Replay, and publish what is missing.
        foreach (var (partition, point) in points)
        {
            OpenWorker(partition, point, published[partition]);
        }

        Replay(reader);
        Flush();

        // 6. Checkpoint. That also records changed settings, or a loss of input, before any output depends on them.
        foreach (var (partition, worker) in Workers)
        {
            AdoptCurrentSettings(worker, points[partition].Checkpoint);
            worker.Checkpointer = NewCheckpointer(worker, claims[partition], logs[partition]);
        }

        WriteFirstCheckpoints();
    }

    /// <summary>Writes a claim to each partition, and returns the claims' offsets.</summary>
    private Dictionary<int, long> Claim()
    {
        foreach (var partition in Partitions)
        {
            // This way, an acknowledgement that has no offset cannot leave an older end in place.
            Context.Publisher.NoteEnd(checkpointTopic, partition, end: 0);
            Context.Publisher.Send(checkpointTopic, partition, CheckpointKey.Claim, CheckpointFormat.Claim);
        }

        Flush();
        return Partitions.ToDictionary(partition => partition, OffsetOfClaim);
    }

    private long OffsetOfClaim(int partition)
    {
        var end = Context.Publisher.EndOf(checkpointTopic, partition);
        if (end <= 0)
        {
            var topic = Cluster.Topics[checkpointTopic];
            throw new DeliveryException(
                topic,
                new Error(ErrorCode.Local_Fail, "the claim was acknowledged without its offset")
            );
        }

        return end - 1;
    }

    private void CheckPartitionCount(LogReader reader, Dictionary<int, Checkpoint> checkpoints)
    {
        var witness = checkpoints.Values.FirstOrDefault();

        // Partitions that were added to the topics have no checkpoint with the former count, but partition 0 has.
        if (witness is null && !Partitions.Contains(0))
        {
            var logs = CheckpointViewer.Load(Cluster, reader, checkpointTopic, partitions: [0], Cancel);
            witness = logs[0].Latest();
        }

        if (witness is not null && witness.Marker.PartitionCount != Cluster.Partitions)
        {
            throw TopicSetup.CountChanged(Context.InputName, witness.Marker.PartitionCount, Cluster.Partitions);
        }
    }

    private Dictionary<int, ResumePoint> FindResumePoints(LogReader reader, Dictionary<int, Checkpoint> checkpoints)
    {
        var input = Cluster.Bounds(Context.Topology.Input, Partitions, Cancel);
        var sides = Context.Topology.Sides.ToDictionary(side => side, side => Cluster.Bounds(side, Partitions, Cancel));
        var committed = CommittedOffsets();
        var search = new RecordSearch(Cluster, reader);
        var whereabouts = CheckpointInput.Locate(search, Context.InputName, checkpoints, input);
        RefuseRenumberedInput(whereabouts);
        return Partitions.ToDictionary(partition => partition, PointOf);

        ResumePoint PointOf(int partition) =>
            new(
                checkpoints.GetValueOrDefault(partition),
                input[partition],
                sides.ToDictionary(side => side.Key, side => side.Value[partition]),
                committed.GetValueOrDefault(partition)
            )
            {
                IsInputNew = whereabouts.GetValueOrDefault(partition)?.Fate == Fate.New,
            };
    }

    /// <summary>The offsets in the markers and in the output's headers would all mean other records.</summary>
    private void RefuseRenumberedInput(Dictionary<int, Whereabouts> whereabouts)
    {
        foreach (var (partition, found) in whereabouts)
        {
            if (found.Fate == Fate.Renumbered)
            {
                throw new FatalException(
                    $"{Context.InputName} partition {partition} no longer has the offsets that its checkpoint names, "
                        + "so it was mirrored, restored or cut short. Going on would skip or repeat records. "
                        + "Move the deployment with regime-monitor migrate --to-prefix NEW, which keeps every symbol, "
                        + "and run it under the new prefix."
                );
            }
        }
    }

    private void OpenWorker(int partition, ResumePoint point, PublishedSince published)
    {
        var worker = new PartitionWorker(Context, partition, OpenPipeline(point.Checkpoint?.Snapshot))
        {
            Position = point.Position,
            LastInput = point.Checkpoint?.Marker.LastInput,
            Reached = point.Reached,
            SidePositions = point.SidePositions(),
            AlreadyPublished = published.HighestPositions,
            Keeper = published.Keeper,
        };
        Workers[partition] = worker;

        // The first checkpoint then holds these, so they are known even if this owner is killed too.
        foreach (var record in published.Recalled)
        {
            worker.Notify(new PublishedEarlier(record));
        }

        if (point.IsInputNew)
        {
            InputLoss.StartOver(Context, worker, point.Input.Low, published.LastRecords);
        }
        else if (point.IsInputLost)
        {
            InputLoss.SkipExpired(Context, worker, point.Input.Low, published.LastRecords);
        }
    }

    /// <summary>Replays the input that earlier owners handled, as their output or their commits show.</summary>
    private void Replay(LogReader reader)
    {
        var topic = Cluster.Topics[Context.Topology.Input];
        var stretches = new List<Stretch>();
        foreach (var (partition, worker) in Workers)
        {
            var end = Math.Max(worker.EndOfPublishedInput, worker.Reached);
            stretches.Add(new Stretch(topic, partition, worker.Position, end));
        }

        reader.Read(stretches, record => Workers[record.Partition].Process(record.ToReceived(Cluster.Topics)));
    }

    /// <summary>The replay ran under the checkpoint's settings and format, so it gave the same output again.</summary>
    private void AdoptCurrentSettings(PartitionWorker worker, Checkpoint? checkpoint)
    {
        if (checkpoint?.Snapshot is not { } restored)
        {
            return;
        }

        if (restored.Settings != Context.Settings || restored.Format != CheckpointFormat.Version)
        {
            worker.ApplyCurrentSettings();
        }
    }

    private Checkpointer NewCheckpointer(PartitionWorker worker, long claimOffset, CheckpointLog log)
    {
        var generation = log.GenerationOf(claimOffset);
        var planner = new CheckpointPlanner(
            generation,
            log.Keys,
            Context.EncodedSettings,
            Cluster.Kind.CreateEvictionWatch()
        );
        return new Checkpointer(Context, checkpointTopic, worker, planner);
    }

    private void WriteFirstCheckpoints()
    {
        var checkpointers = Workers.Values.Select(worker => worker.Checkpointer).OfType<Checkpointer>();
        var writes = checkpointers.Select(checkpointer => checkpointer.Start());
        Task.WhenAll(writes).WaitAsync(Cancel).Join();
    }
}
