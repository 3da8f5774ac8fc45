using Confluent.Kafka;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>The last record that a stage remembers having read from a partition.</summary>
/// <param name="Source">Where it was at the time.</param>
/// <param name="Timestamp">Its timestamp at the time.</param>
/// <param name="IsSame">Recognises it by its content.</param>
internal sealed record Remembered(RecordSource Source, long Timestamp, Predicate<Received> IsSame);

/// <summary>Finds out whether the offsets that a stage remembers still mean what they did.</summary>
internal sealed class RecordSearch(Cluster cluster, LogReader reader)
{
    /// <param name="records">At most one record of each partition of one topic.</param>
    /// <param name="bounds">The offsets that those partitions hold now.</param>
    public Dictionary<int, Whereabouts> Locate(IEnumerable<Remembered> records, Dictionary<int, OffsetRange> bounds)
    {
        var sought = records.ToDictionary(record => record.Source.Partition);
        var inPlace = ThoseInPlace(sought, bounds);
        var found = new Dictionary<int, Whereabouts>();
        foreach (var (partition, record) in sought)
        {
            var hasExpired = record.Source.Offset < bounds[partition].Low;
            found[partition] =
                hasExpired || inPlace.Contains(partition)
                    ? new Whereabouts(Fate.Unchanged, record.Source.Offset + 1)
                    : Scan(record, bounds[partition]);
        }

        return found;
    }

    /// <summary>The partitions that still have their record at its offset.</summary>
    private HashSet<int> ThoseInPlace(Dictionary<int, Remembered> sought, Dictionary<int, OffsetRange> bounds)
    {
        var places = sought
            .Values.Select(record => record.Source)
            .Where(source => bounds[source.Partition].Holds(source.Offset))
            .Select(source => new Stretch(source.Topic, source.Partition, source.Offset, source.Offset + 1));

        HashSet<int> inPlace = [];
        reader.Read(places, Compare);
        return inPlace;

        void Compare(ConsumeResult<byte[]?, byte[]?> result)
        {
            if (sought[result.Partition].IsSame(result.ToReceived(cluster.Topics)))
            {
                inPlace.Add(result.Partition);
            }
        }
    }

    /// <summary>Reads the whole partition, which is slow, but is needed only once after it was replaced.</summary>
    private Whereabouts Scan(Remembered sought, OffsetRange bounds)
    {
        var scan = new PartitionScan(sought);
        var whole = new Stretch(sought.Source.Topic, sought.Source.Partition, bounds.Low, bounds.High);
        reader.Read([whole], record => scan.Take(record.ToReceived(cluster.Topics)));
        return scan.Verdict(bounds);
    }
}
