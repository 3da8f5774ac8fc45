using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Journal;

/// <summary>What the journal knows of an input partition, and what has become of that partition since.</summary>
internal sealed record TrailFinding(InputTrail Trail, Whereabouts Found);

/// <summary>Looks in a topic of ticks for the last one that the journal has from each of its partitions.</summary>
/// <param name="cluster">Where the topic is.</param>
/// <param name="reader">Reads it.</param>
/// <param name="ingest">Tells which ticks a record holds. It keeps no state, so a trial does no harm.</param>
/// <param name="topic">The topic's name.</param>
/// <param name="cancel">Ends a wait for the broker.</param>
internal sealed class TickSearch(
    Cluster cluster,
    LogReader reader,
    PipelineDriver ingest,
    string topic,
    CancellationToken cancel
)
{
    /// <summary>A finding for each of the partitions that has a trail.</summary>
    public Dictionary<int, TrailFinding> Locate(
        Dictionary<InputPartition, InputTrail> trails,
        IEnumerable<int> partitions
    )
    {
        var wanted = trails
            .Where(trail => trail.Key.Topic == topic && partitions.Contains(trail.Key.Partition))
            .ToDictionary(trail => trail.Key.Partition, trail => trail.Value);
        if (wanted.Count == 0)
        {
            return [];
        }

        // These are asked for after the trails were read, so that they take in every tick of those.
        var bounds = cluster.Bounds(topic, wanted.Keys, cancel);
        var entries = wanted.Values.Select(trail => trail.Furthest.Entry).OfType<TickArrived>();
        var found = new RecordSearch(cluster, reader).Locate(entries.Select(Remember), bounds);
        return wanted.ToDictionary(trail => trail.Key, trail => FindingOf(trail.Key, trail.Value));

        TrailFinding FindingOf(int partition, InputTrail trail)
        {
            var byOffset = Whereabouts.ByOffsetAlone(trail.Furthest.Offset + 1, bounds[partition]);
            return new TrailFinding(trail, found.GetValueOrDefault(partition, byOffset));
        }
    }

    /// <summary>A basket's copy counts as the tick that it was made of.</summary>
    private static Tick OriginalOf(Tick tick) => tick with { Symbol = tick.Member ?? tick.Symbol, Member = null };

    private Remembered Remember(TickArrived entry) =>
        new(entry.Source, entry.SourceTimestamp, IsSame: record => Gave(record, entry));

    private bool Gave(Received record, TickArrived entry)
    {
        // The place and the timestamp settle it even if the feed's mapping has changed since.
        if (record.Source == entry.Source && record.Timestamp == entry.SourceTimestamp)
        {
            return true;
        }

        var ticks = ingest.Push(record).Select(output => output.Message).OfType<TickArrived>();
        return ticks.Select(arrived => arrived.Tick).Contains(OriginalOf(entry.Tick));
    }
}
