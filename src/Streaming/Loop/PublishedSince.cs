using Confluent.Kafka;
using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Embedded;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>What earlier owners published to the derived topics after their last marker.</summary>
internal sealed class PublishedSince
{
    private readonly StageContext context;
    private readonly Dictionary<(Topic, int), long> since = [];
    private readonly Dictionary<int, Dictionary<(Topic, string?), Received>> last;

    /// <param name="context">The stage.</param>
    /// <param name="reader">Reads the topics.</param>
    /// <param name="markers">Where a partition has none, what is in the topics belongs to another deployment.</param>
    /// <param name="keepLastOf">The partitions for which <see cref="LastRecords"/> is needed.</param>
    /// <param name="cancel">Ends a wait for the broker.</param>
    public PublishedSince(
        StageContext context,
        LogReader reader,
        Dictionary<int, Marker?> markers,
        IEnumerable<int> keepLastOf,
        CancellationToken cancel
    )
    {
        this.context = context;
        last = keepLastOf.ToDictionary(partition => partition, _ => new Dictionary<(Topic, string?), Received>());
        var starts = new List<(Topic, int, long)>();
        Positions = markers.Keys.ToDictionary(partition => partition, _ => new Dictionary<Topic, OutputPosition>());
        foreach (var topic in context.Topology.Derived)
        {
            foreach (var (partition, bounds) in context.Cluster.Bounds(topic, markers.Keys, cancel))
            {
                context.Publisher.NoteEnd(topic, partition, bounds.High);
                var saved = markers[partition]?.OutputOffsets[topic] ?? bounds.High;
                var from = since[(topic, partition)] = InputLoss.Affects(saved, bounds) ? bounds.Low : saved;
                if (topic == Topic.Parameters && context.Cluster.Kind.CreateParameterKeeper(partition) is { } keeper)
                {
                    Keepers[partition] = keeper;
                    from = bounds.Low;
                }

                if (from < bounds.High)
                {
                    starts.Add((topic, partition, from));
                }
            }
        }

        reader.Read(starts, Take);
    }

    /// <summary>For each partition, the highest position in each topic.</summary>
    public Dictionary<int, Dictionary<Topic, OutputPosition>> Positions { get; }

    public Dictionary<int, ParameterKeeper> Keepers { get; } = [];

    public IReadOnlyCollection<Received> LastRecords(int partition) => last[partition].Values;

    private bool Take(ConsumeResult<byte[]?, byte[]?> result)
    {
        var record = result.ToReceived(context.Cluster.Topics);
        if (record is { Topic: Topic.Parameters, Key: { } key })
        {
            Keepers.GetValueOrDefault(result.Partition)?.Saw(key, record.Value);
        }

        var positions = Positions[result.Partition];
        if (
            result.Offset >= since[(record.Topic, result.Partition)]
            && OutputPosition.Of(result) is { } position
            && (!positions.TryGetValue(record.Topic, out var highest) || position.IsAfter(highest))
        )
        {
            positions[record.Topic] = position;
            last.GetValueOrDefault(result.Partition)?[(record.Topic, record.Key)] = record;
        }

        return true;
    }
}
