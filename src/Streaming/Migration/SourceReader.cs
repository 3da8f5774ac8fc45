using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Streaming.Stored;

namespace RegimeMonitor.Streaming.Migration;

/// <summary>Reads a deployment without changing it.</summary>
internal sealed class SourceReader(Cluster cluster, CancellationToken cancel) : IDisposable
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(10);

    private readonly LogReader reader = new(cluster, cluster.Topics.ViewerGroup, cancel);

    /// <summary>It goes from the last stage to the first, so what one has not seen is found before it.</summary>
    /// <param name="filter">Opens Filter's checkpoints, each under the settings that it holds.</param>
    /// <param name="subscriptions">The names of the subscriptions.</param>
    /// <exception cref="FatalException">The deployment is not whole.</exception>
    public SourceDeployment Read(IStage filter, IEnumerable<string> subscriptions)
    {
        var undelivered = subscriptions.ToDictionary(name => name, UndeliveredFrom);
        var alerts = SourceStage.Read(cluster, reader, Topologies.Alerts, cancel);
        List<SourceStage> followers = [alerts, SourceStage.Read(cluster, reader, Topologies.Recalibrate, cancel)];
        var committed = Committed(cluster.Topics.Group(Topologies.Ingest.Name), cluster.Topics.Inputs);
        var stored = ReadFilter();

        // Alerts would judge the states of a symbol that it has forgotten afresh, and page for them again.
        var states = FromEarliest(Topic.States, followers.Select(stage => stage.Unread));
        List<OutputRecord> backlog =
        [
            .. FromEarliest(Topic.Alerts, undelivered.Values).Select(Copy),
            .. ParametersInForce(followers).Select(Copy),
            .. states.Where(state => !alerts.IsDoneWith(state)).Select(Copy),
        ];
        List<Snapshot> caughtUp =
        [
            .. cluster.AllPartitions.Select(partition => CatchUp(filter, stored, partition, backlog)),
        ];

        // A mirror's journal may lag behind Ingest's offsets. Without them, Ingest goes by what Filter has seen.
        var trails = InputTrail.Of(caughtUp.Select(snapshot => StoredFilterPartition.Of(snapshot).Redeliveries));
        var trusted = committed.Where(input => !stored.HasCopiedInput || !trails.ContainsKey(input.Key)).ToDictionary();
        return new SourceDeployment
        {
            Filter = caughtUp,
            Followers = followers,
            Backlog = backlog,
            IngestOffsets = trusted,
            SubscriptionsBehind = [.. undelivered.Keys.Where(name => undelivered[name].Count > 0)],
            InputCutShort = cluster.Topics.Inputs.FirstOrDefault(topic => IsCutShort(topic, trails, trusted)),
        };
    }

    public void Dispose() => reader.Dispose();

    private static OutputRecord Copy(Received record) =>
        new(record.Topic, record.Key, record.Ended ?? (IMessage)new Verbatim(record.Value));

    /// <summary>Once Ingest has stopped in order, its offsets are beyond every tick in the journal.</summary>
    private static bool IsCutShort(
        string topic,
        Dictionary<InputPartition, InputTrail> trails,
        Dictionary<InputPartition, long> committed
    ) =>
        trails.Any(trail =>
            trail.Key.Topic == topic && committed.GetValueOrDefault(trail.Key) <= trail.Value.Furthest.Offset
        );

    /// <summary>Some of what this adds to the backlog may be on the old topics too, under the same numbers.</summary>
    private Snapshot CatchUp(IStage filter, SourceStage stored, int partition, List<OutputRecord> backlog)
    {
        var snapshot = stored.Checkpoints[partition].Snapshot;
        using var driver = new PipelineDriver(filter.Open(snapshot));
        foreach (var record in RecordsOf(Topic.Journal, new() { [partition] = stored.Unread[partition] }))
        {
            // The new deployment may have no topic for previews, and the next tick makes a fresh one.
            backlog.AddRange(driver.Push(record).Where(output => output.Topic != Topic.Previews));
        }

        return Snapshot.Of(driver.Pipeline, snapshot.Settings);
    }

    private SourceStage ReadFilter()
    {
        var stored = SourceStage.Read(cluster, reader, Topologies.Filter, cancel);
        if (stored.Checkpoints.Count < cluster.Partitions)
        {
            throw new FatalException(
                $"{cluster.Topics[Topic.FilterCheckpoints]} lacks the checkpoints of some partitions, "
                    + "so there is no whole deployment to move. Run Filter under this --prefix first."
            );
        }

        return stored;
    }

    /// <summary>The first alert that a subscription has not had, in each partition where there is one.</summary>
    private Dictionary<int, long> UndeliveredFrom(string subscription)
    {
        var committed = Committed(cluster.Topics.DeliveryGroup(subscription), [cluster.Topics[Topic.Alerts]]);
        var bounds = cluster.Bounds(Topic.Alerts, cluster.AllPartitions, cancel);
        return committed
            .Where(offset => offset.Value < bounds[offset.Key.Partition].High)
            .ToDictionary(offset => offset.Key.Partition, offset => offset.Value);
    }

    private Dictionary<InputPartition, long> Committed(string group, IEnumerable<string> topics)
    {
        var partitions = topics.SelectMany(cluster.TopicPartitionsOf);
        using var consumer = cluster.Clients.Reader(group);
        return consumer
            .Committed(partitions, Timeout)
            .Where(entry => entry.Offset >= 0)
            .ToDictionary(entry => new InputPartition(entry.Topic, entry.Partition), entry => entry.Offset.Value);
    }

    /// <summary>Each symbol's last announcement, or the end of its epoch if a stage has yet to hear of that.</summary>
    private IEnumerable<Received> ParametersInForce(List<SourceStage> followers)
    {
        var all = RecordsOf(Topic.Parameters, cluster.AllPartitions.ToDictionary(partition => partition, _ => 0L));
        var latest = all.GroupBy(record => record.Key, (_, ofSymbol) => ofSymbol.Last());
        return latest.Where(record => record.Value is not null || followers.Exists(stage => IsNews(record, stage)));

        static bool IsNews(Received record, SourceStage stage)
        {
            var marker = stage.Checkpoints.GetValueOrDefault(record.Source.Partition)?.Marker;
            return marker?.SideOffsets.GetValueOrDefault(Topic.Parameters) <= record.Source.Offset;
        }
    }

    /// <summary>The records that any of several readers has yet to read. Each drops those that it has seen.</summary>
    private List<Received> FromEarliest(Topic topic, IEnumerable<Dictionary<int, long>> readers)
    {
        var offsets = readers.SelectMany(unread => unread).GroupBy(unread => unread.Key, unread => unread.Value);
        return RecordsOf(topic, offsets.ToDictionary(partition => partition.Key, partition => partition.Min()));
    }

    private List<Received> RecordsOf(Topic topic, Dictionary<int, long> from)
    {
        var records = new List<Received>();
        var stretches = cluster.StretchesFrom(topic, from, cancel);
        reader.Read(stretches, record => records.Add(record.ToReceived(cluster.Topics)));
        return records;
    }

    /// <summary>A record's value, passed on as it is.</summary>
    private sealed record Verbatim(byte[]? Value) : IMessage
    {
        public byte[]? Encode() => Value;
    }
}
