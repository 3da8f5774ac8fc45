using RegimeMonitor.Streaming;
using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.Filter;

/// <summary>
/// Recognises the ticks that Ingest journals again after a restart. It sends each input partition in order, so the
/// highest offset tells what was seen; a later timestamp at a lower offset tells a topic that was made anew.
/// </summary>
internal sealed class Redeliveries
{
    private readonly Dictionary<(string Topic, int Partition), (long Offset, long Timestamp)> seen = [];

    public bool IsNew(TickArrived entry)
    {
        var feed = (entry.Source.Topic, entry.Source.Partition);
        var isKnown = seen.TryGetValue(feed, out var highest);
        if (isKnown && entry.Source.Offset <= highest.Offset && entry.SourceTimestamp <= highest.Timestamp)
        {
            return false;
        }

        seen[feed] = (entry.Source.Offset, Math.Max(entry.SourceTimestamp, highest.Timestamp));
        return true;
    }

    public void Forget((string Topic, int Partition) feed) => seen.Remove(feed);

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(seen.Count);
        foreach (var (feed, highest) in seen)
        {
            writer.Write(feed.Topic);
            writer.Write(feed.Partition);
            writer.Write(highest.Offset);
            writer.Write(highest.Timestamp);
        }
    }

    public static Redeliveries Read(BinaryReader reader)
    {
        var redeliveries = new Redeliveries();
        for (var count = reader.ReadCount(); count > 0; count--)
        {
            redeliveries.seen[(reader.ReadString(), reader.ReadInt32())] = (reader.ReadInt64(), reader.ReadInt64());
        }

        return redeliveries;
    }
}
