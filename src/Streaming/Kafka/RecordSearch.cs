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
        var starts = sought
            .Values.Select(record => record.Source)
            .Where(source => bounds[source.Partition].Holds(source.Offset))
            .Select(source => new TopicPartitionOffset(source.Topic, source.Partition, source.Offset));

        HashSet<int> inPlace = [];
        reader.ReadUntil([.. starts], Compare, isLast: _ => true);
        return inPlace;

        void Compare(ConsumeResult<byte[]?, byte[]?> result)
        {
            var record = sought[result.Partition];
            var wasCompactedAway = result.Offset > record.Source.Offset;
            if (wasCompactedAway || record.IsSame(result.ToReceived(cluster.Topics)))
            {
                inPlace.Add(result.Partition);
            }
        }
    }

    /// <summary>Reads the whole partition, which is slow, but is needed only once after it was replaced.</summary>
    private Whereabouts Scan(Remembered sought, OffsetRange bounds)
    {
        long? match = null;
        long? lastNoNewer = null;
        reader.ReadToEnd([new TopicPartitionOffset(sought.Source.Topic, sought.Source.Partition, bounds.Low)], Take);

        // A mirror that lags has not got as far as the record, but has older ones.
        return (match ?? lastNoNewer) is { } lastRead
            ? new Whereabouts(Fate.Renumbered, lastRead + 1)
            : new Whereabouts(Fate.New, bounds.Low);

        void Take(ConsumeResult<byte[]?, byte[]?> result)
        {
            var record = result.ToReceived(cluster.Topics);
            if (record.Timestamp > 0 && record.Timestamp <= sought.Timestamp)
            {
                lastNoNewer = result.Offset;
            }

            // Of records with the same content, the first counts, unless a later one has the very timestamp too.
            var couldBeBetter = match is null || record.Timestamp == sought.Timestamp;
            if (couldBeBetter && sought.IsSame(record))
            {
                match = result.Offset;
            }
        }
    }
}
