using Confluent.Kafka;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Migration;

/// <summary>
/// All that a deployment knows, read without changing it. The stages are read from the last to the first, so whatever
/// one of them has not yet seen is found in the stage before it.
/// </summary>
internal sealed class SourceDeployment
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(10);

    private readonly Cluster cluster;
    private readonly LogReader reader;
    private readonly CancellationToken cancel;

    /// <param name="cluster">The deployment's topics.</param>
    /// <param name="reader">Reads them.</param>
    /// <param name="filter">Opens Filter's checkpoints, each under the settings that it holds.</param>
    /// <param name="cancel">Ends a wait for the broker.</param>
    public SourceDeployment(Cluster cluster, LogReader reader, IStage filter, CancellationToken cancel)
    {
        this.cluster = cluster;
        this.reader = reader;
        this.cancel = cancel;
        Followers = [Read(Topologies.Alerts), Read(Topologies.Recalibrate)];
        IngestOffsets = ReadIngestOffsets();

        var ofFilter = Read(Topologies.Filter);
        if (ofFilter.Checkpoints.Count < cluster.Partitions)
        {
            throw new FatalException(
                $"{cluster.Topics[Topic.FilterCheckpoints]} lacks the checkpoints of some partitions, "
                    + "so there is no whole deployment to move. Run Filter under this --prefix first."
            );
        }

        Backlog = [.. ParametersInForce(), .. UnreadStates()];
        Filter = [.. cluster.AllPartitions.Select(partition => CatchUp(filter, ofFilter, partition))];
    }

    /// <summary>The stages that read Filter's output.</summary>
    public List<SourceStage> Followers { get; }

    /// <summary>The state of each of Filter's partitions, once it has read the whole of its journal.</summary>
    public List<Snapshot> Filter { get; }

    /// <summary>What the new topics must begin with, in order.</summary>
    public List<OutputRecord> Backlog { get; }

    /// <summary>Ingest's committed offset in each input partition that has one.</summary>
    public Dictionary<InputPartition, long> IngestOffsets { get; }

    private static OutputRecord Copy(Received record) =>
        new(record.Topic, record.Key, record.Ended ?? (IMessage)new Verbatim(record.Value));

    private SourceStage Read(Topology stage) => SourceStage.Read(cluster, reader, stage, cancel);

    private Dictionary<InputPartition, long> ReadIngestOffsets()
    {
        var partitions = cluster.Topics.Inputs.SelectMany(
            topic => Enumerable.Range(0, cluster.PartitionsOf(topic)),
            (topic, partition) => new TopicPartition(topic, partition)
        );
        using var group = cluster.Clients.Reader(cluster.Topics.Group(Topologies.Ingest.Name));
        return group
            .Committed(partitions, Timeout)
            .Where(entry => entry.Offset >= 0)
            .ToDictionary(entry => new InputPartition(entry.Topic, entry.Partition), entry => entry.Offset.Value);
    }

    /// <summary>Each symbol's last announcement, or the end of its epoch if a stage has yet to hear of that.</summary>
    private IEnumerable<OutputRecord> ParametersInForce()
    {
        var latest = new Dictionary<string, Received>();
        foreach (var record in RecordsOf(Topic.Parameters, cluster.AllPartitions, from: _ => 0))
        {
            latest[record.Key ?? ""] = record;
        }

        return latest.Values.Where(record => record.Value is not null || IsNewsToAFollower(record)).Select(Copy);
    }

    private bool IsNewsToAFollower(Received record) =>
        Followers.Exists(stage =>
            stage.Checkpoints.GetValueOrDefault(record.Source.Partition)?.Marker.SideOffset <= record.Source.Offset
        );

    /// <summary>Each follower drops those of them that it has seen. One that never ran needs none.</summary>
    private IEnumerable<OutputRecord> UnreadStates()
    {
        var unread = Followers.SelectMany(stage => stage.Unread).ToLookup(one => one.Key, one => one.Value);
        var partitions = unread.Select(offsets => offsets.Key);
        return RecordsOf(Topic.States, partitions, from: partition => unread[partition].Min()).Select(Copy);
    }

    /// <summary>Some of what this derives may be on the old topics too, under the same numbers.</summary>
    private Snapshot CatchUp(IStage filter, SourceStage stored, int partition)
    {
        var snapshot = stored.Checkpoints[partition].Snapshot;
        using var driver = new PipelineDriver(filter.Open(snapshot));
        foreach (var record in RecordsOf(Topic.Journal, [partition], from: _ => stored.Unread[partition]))
        {
            Backlog.AddRange(driver.Push(record));
        }

        return Snapshot.Of(driver.Pipeline, snapshot.Settings);
    }

    private List<Received> RecordsOf(Topic topic, IEnumerable<int> partitions, Func<int, long> from)
    {
        var bounds = cluster.Bounds(topic, cluster.AllPartitions, cancel);
        var starts = partitions.Select(StartOf).ToList();
        var records = new List<Received>();
        reader.ReadToEnd(starts, record => records.Add(record.ToReceived(cluster.Topics)));
        return records;

        TopicPartitionOffset StartOf(int partition) =>
            new(cluster.Topics[topic], partition, bounds[partition].ResumeAtOrStart(from(partition)));
    }

    /// <summary>A record's value, passed on as it is.</summary>
    private sealed record Verbatim(byte[]? Value) : IMessage
    {
        public byte[]? Encode() => Value;
    }
}
