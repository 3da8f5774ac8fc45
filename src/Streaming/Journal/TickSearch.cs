using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Journal;

/// <summary>Looks in a topic of ticks for the last one that the journal has from each of its partitions.</summary>
/// <param name="search">Looks at the topic.</param>
/// <param name="ingest">Tells which ticks a record holds. It keeps no state, so a trial does no harm.</param>
/// <param name="topic">The topic's name.</param>
/// <param name="bounds">The offsets that its partitions hold.</param>
internal sealed class TickSearch(
    RecordSearch search,
    PipelineDriver ingest,
    string topic,
    Dictionary<int, OffsetRange> bounds
)
{
    /// <summary>What has become of each of the partitions that has a trail.</summary>
    public Dictionary<int, Whereabouts> Locate(
        Dictionary<InputPartition, InputTrail> trails,
        IEnumerable<int> partitions
    )
    {
        var furthest = trails
            .Where(trail => trail.Key.Topic == topic && partitions.Contains(trail.Key.Partition))
            .ToDictionary(trail => trail.Key.Partition, trail => trail.Value.Furthest);

        var entries = furthest.Values.Select(place => place.Entry).OfType<TickArrived>();
        var found = search.Locate(entries.Select(Remember), bounds);
        foreach (var (partition, place) in furthest)
        {
            found.TryAdd(partition, Whereabouts.ByOffsetAlone(place.Offset + 1, bounds[partition]));
        }

        return found;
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
