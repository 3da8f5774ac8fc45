using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Tells from all the records of a partition what has become of one that is no longer in its place.</summary>
internal sealed class PartitionScan(Remembered sought)
{
    private readonly long now = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    private long? match;

    // This is the last of the records at the partition's start that are all no newer than the one that is sought.
    private long? lastOfOldRecords;
    private bool hasSeenNewer;

    // Compaction leaves no record at the former offset, and none newer just before it.
    private bool looksCompacted = true;

    /// <summary>Takes in the partition's next record.</summary>
    public void Take(Received record)
    {
        var offset = record.Source.Offset;
        var isOld = IsNoNewer(record);
        hasSeenNewer |= !isOld;
        if (!hasSeenNewer)
        {
            lastOfOldRecords = offset;
        }

        if (offset <= sought.Source.Offset)
        {
            looksCompacted = isOld && offset < sought.Source.Offset;
        }

        // Of records with the same content, the first counts, unless a later one has the very timestamp too.
        var couldBeBetter = match is null || record.Timestamp == sought.Timestamp;
        if (couldBeBetter && sought.IsSame(record))
        {
            match = offset;
        }
    }

    /// <param name="held">The offsets that the partition held when the scan began.</param>
    public Whereabouts Verdict(OffsetRange held)
    {
        var formerOffset = sought.Source.Offset;
        if (match == formerOffset || (looksCompacted && held.Holds(formerOffset)))
        {
            return new Whereabouts(Fate.Unchanged, formerOffset + 1);
        }

        // A mirror that lags has not got as far as the record, but begins with older ones.
        return (match ?? lastOfOldRecords) is { } lastRead
            ? new Whereabouts(Fate.Renumbered, lastRead + 1)
            : new Whereabouts(Fate.New, held.Low);
    }

    /// <summary>A timestamp that is missing, or that lies in the future, proves nothing.</summary>
    private bool IsNoNewer(Received record) =>
        record.Timestamp > 0 && record.Timestamp <= sought.Timestamp && sought.Timestamp <= now;
}
