using Confluent.Kafka;
using RegimeMonitor.Analysis;
using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Streaming.Stored;

namespace RegimeMonitor.Streaming.Migration;

/// <summary>
/// Writes what one deployment knows into the empty topics of another, which may have another partition count. Each
/// symbol's stored state is carried over as it is, to the partition that its key has there.
/// </summary>
internal sealed class Move(SourceDeployment source, Cluster target, CancellationToken cancel)
{
    /// <summary>Returns the number of symbols.</summary>
    /// <exception cref="InputException">The target is in use, or cannot have another count.</exception>
    public async Task<int> RunAsync()
    {
        CheckTargetIsEmpty();
        var filter = Spread(source.Filter)
            .Zip(SharedOfFilter(), (snapshot, shared) => snapshot with { Shared = shared })
            .ToList();
        List<(Topic Topic, int Partition, CheckpointPlan Plan)> plans = [.. PlansOf(Topologies.Filter, filter)];
        foreach (var stage in source.Followers.Where(stage => stage.Checkpoints.Count > 0))
        {
            plans.AddRange(PlansOf(stage.Topology, Spread(stage.Snapshots)));
        }

        using var publisher = new Publisher(target, cancel);
        source.Backlog.ForEach(publisher.Send);
        foreach (var (topic, partition, plan) in plans)
        {
            // The claim puts every record after its generation, as an owner's would.
            publisher.Send(topic, partition, CheckpointKey.Claim, CheckpointFormat.Claim);
            plan.Symbols.ForEach(record => publisher.Send(topic, partition, record.Key.ToString(), record.Value));
        }

        await publisher.ConfirmAsync(cancel);
        CommitOffsets();

        // The markers go last, so that none of them counts a record that may be missing.
        foreach (var (topic, partition, plan) in plans)
        {
            publisher.Send(topic, partition, plan.Marker.Key.ToString(), plan.Marker.Value);
        }

        await publisher.ConfirmAsync(cancel);
        return filter.Sum(snapshot => snapshot.Symbols.Count);
    }

    private void CheckTargetIsEmpty()
    {
        foreach (var topic in TopicNames.Essential)
        {
            if (target.Bounds(topic, target.AllPartitions, cancel).Values.Any(held => held.High > 0))
            {
                throw new InputException(
                    $"{target.Topics[topic]} has records already. Choose another prefix, "
                        + "or delete this one's topics if they are left from a move that failed."
                );
            }
        }
    }

    /// <summary>The shared state of each of Filter's new partitions.</summary>
    private IEnumerable<byte[]> SharedOfFilter()
    {
        if (target.Partitions == source.Filter.Count)
        {
            return source.Filter.Select(snapshot => snapshot.Shared);
        }

        if (source.InputCutShort is { } input)
        {
            throw new InputException(
                $"Ingest is still reading {input}, or did not stop in order, so the count cannot change. "
                    + "Stop it with SIGTERM, after starting it again if it crashed. "
                    + "Or keep the present count, under yet another prefix."
            );
        }

        var partitions = source.Filter.ConvertAll(StoredFilterPartition.Of);
        var merged = new StoredFilterPartition(
            partitions.Max(partition => partition.HighestEndedEpoch),
            Redeliveries.Merge(partitions.Select(partition => partition.Redeliveries))
        );
        return Enumerable.Repeat(merged.Encode(), target.Partitions);
    }

    /// <summary>The symbols of each new partition. The stage that takes it over puts its own settings in.</summary>
    private List<Snapshot> Spread(List<Snapshot> snapshots)
    {
        // Only a stray record can have put a symbol into two partitions.
        var symbols = snapshots
            .SelectMany(snapshot => snapshot.Symbols)
            .DistinctBy(symbol => symbol.Key)
            .ToLookup(symbol => Librdkafka.PartitionOf(symbol.Key, target.Partitions));
        var empty = Snapshot.Empty(snapshots[0].Settings);
        return
        [
            .. target.AllPartitions.Select(partition => empty with { Symbols = symbols[partition].ToDictionary() }),
        ];
    }

    private IEnumerable<(Topic, int, CheckpointPlan)> PlansOf(Topology stage, List<Snapshot> snapshots)
    {
        var settings = CommonState.EncodeSettings(snapshots[0].Settings);
        var atTheStart = new Marker
        {
            InputOffset = 0,
            OutputOffsets = stage.Derived.ToDictionary(topic => topic, _ => 0L),
            PartitionCount = target.Partitions,
        };
        foreach (var (partition, snapshot) in snapshots.Index())
        {
            var planner = new CheckpointPlanner(generation: 0, found: [], settings, eviction: null);
            var plan = planner.Plan(new StoredSymbols(snapshot), snapshot.Shared, atTheStart);
            yield return (stage.Checkpoints!.Value, partition, plan);
        }
    }

    /// <summary>A subscription with no offsets would begin after the backlog.</summary>
    private void CommitOffsets()
    {
        Commit(target.Topics.Group(Topologies.Ingest.Name), source.IngestOffsets);

        var alerts = target.AllPartitions.Select(partition => new InputPartition(
            target.Topics[Topic.Alerts],
            partition
        ));
        foreach (var subscription in source.SubscriptionsBehind)
        {
            Commit(target.Topics.DeliveryGroup(subscription), alerts.ToDictionary(partition => partition, _ => 0L));
        }
    }

    private void Commit(string group, Dictionary<InputPartition, long> offsets)
    {
        if (offsets.Count > 0)
        {
            using var consumer = target.Clients.Reader(group);
            consumer.Commit(
                offsets.Select(one => new TopicPartitionOffset(one.Key.Topic, one.Key.Partition, one.Value))
            );
        }
    }

    /// <summary>The symbols of a snapshot, which need not be decoded to be written again.</summary>
    private sealed class StoredSymbols(Snapshot snapshot) : ISymbolStore
    {
        public IReadOnlyCollection<string> Symbols { get; } = [.. snapshot.Symbols.Keys];

        public HashSet<string> Changed { get; } = [];

        public byte[] Save(string symbol) => snapshot.Symbols[symbol];
    }
}
