using Confluent.Kafka;
using RegimeMonitor.Streaming.Embedded;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>What earlier owners of one partition published to the derived topics after their last marker.</summary>
internal sealed class PublishedSince
{
    private readonly StageContext context;
    private readonly int partition;
    private readonly ResumePoint point;

    // For each derived topic, this is the offset at which the output after the marker can begin.
    private readonly Dictionary<Topic, long> since = [];
    private readonly Dictionary<(Topic Topic, string? Key), Received> lastRecords = [];

    private PublishedSince(StageContext context, int partition, ResumePoint point)
    {
        this.context = context;
        this.partition = partition;
        this.point = point;
    }

    /// <summary>The highest position in each derived topic that has any.</summary>
    public Dictionary<Topic, OutputPosition> HighestPositions { get; } = [];

    /// <summary>The last record of each topic and key. They are kept only where lost input prevents a replay.</summary>
    public IReadOnlyCollection<Received> LastRecords => lastRecords.Values;

    /// <summary>The records of <see cref="Topology.Recalled"/> that have no position, in their order.</summary>
    public List<Received> Recalled { get; } = [];

    /// <summary>A keeper that has seen all of the partition's parameters, or null if none is needed.</summary>
    public ParameterKeeper? Keeper { get; private set; }

    /// <summary>Reads the derived topics of some partitions, and tells the publisher where each of them ends.</summary>
    public static Dictionary<int, PublishedSince> Read(
        StageContext context,
        LogReader reader,
        Dictionary<int, ResumePoint> points,
        CancellationToken cancel
    )
    {
        var published = points.ToDictionary(
            point => point.Key,
            point => new PublishedSince(context, point.Key, point.Value)
        );
        var stretches = new List<Stretch>();
        foreach (var topic in context.Topology.Derived)
        {
            foreach (var (partition, bounds) in context.Cluster.Bounds(topic, points.Keys, cancel))
            {
                context.Publisher.NoteEnd(topic, partition, bounds.High);
                var start = published[partition].PrepareToRead(topic, bounds);
                stretches.Add(new Stretch(context.Cluster.Topics[topic], partition, start, bounds.High));
            }
        }

        reader.Read(stretches, record => published[record.Partition].Take(record));
        return published;
    }

    /// <summary>Returns the offset from which the topic has to be read.</summary>
    private long PrepareToRead(Topic topic, OffsetRange bounds)
    {
        // If there is no checkpoint, whatever the topic holds belongs to another deployment.
        var saved = point.Checkpoint?.Marker.OutputOffsets[topic] ?? bounds.High;
        since[topic] = bounds.ResumeAtOrStart(saved);

        if (topic == Topic.Parameters && context.Cluster.Kind.CreateParameterKeeper(partition) is { } keeper)
        {
            Keeper = keeper;
            return bounds.Low;
        }

        return since[topic];
    }

    private void Take(ConsumeResult<byte[]?, byte[]?> result)
    {
        var record = result.ToReceived(context.Cluster.Topics);
        if (record is { Topic: Topic.Parameters, Key: { } symbol })
        {
            Keeper?.Saw(symbol, record.Value);
        }

        var isBeforeMarker = result.Offset < since[record.Topic];
        if (isBeforeMarker)
        {
            return;
        }

        if (OutputPosition.Of(result) is not { } position)
        {
            if (record.Topic == context.Topology.Recalled)
            {
                Recalled.Add(record);
            }

            return;
        }

        // A former owner that woke from a freeze may have repeated records after later ones.
        var isRepeat = HighestPositions.TryGetValue(record.Topic, out var highest) && !position.IsAfter(highest);
        if (isRepeat)
        {
            return;
        }

        HighestPositions[record.Topic] = position;
        if (point.IsInputLost)
        {
            lastRecords[(record.Topic, record.Key)] = record;
        }
    }
}
