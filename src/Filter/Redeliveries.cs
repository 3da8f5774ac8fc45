using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.Filter;

/// <summary>
/// Recognises the ticks that Ingest journals again after a restart. It sends each input partition in order, so the
/// highest place tells what was seen. Where offsets start again, Ingest says so first.
/// </summary>
internal sealed class Redeliveries
{
    // A tick comes once for its own symbol, and once more for each of its baskets.
    private readonly Dictionary<(string Topic, int Partition, string Basket), (long Offset, int Index)> seen = [];

    public bool IsNew(TickArrived entry)
    {
        var (feed, place) = (
            (entry.Source.Topic, entry.Source.Partition, entry.Tick.Member is null ? "" : entry.Tick.Symbol),
            (entry.Source.Offset, entry.Index)
        );
        if (seen.TryGetValue(feed, out var highest) && place.CompareTo(highest) <= 0)
        {
            return false;
        }

        seen[feed] = place;
        return true;
    }

    public void Forget((string Topic, int Partition) feed) =>
        seen.Keys.Where(key => (key.Topic, key.Partition) == feed).ToList().ForEach(key => seen.Remove(key));

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(seen.Count);
        foreach (var (feed, highest) in seen)
        {
            writer.Write(feed.Topic);
            writer.Write(feed.Partition);
            writer.Write(feed.Basket);
            writer.Write(highest.Offset);
            writer.Write(highest.Index);
        }
    }

    public static Redeliveries Read(BinaryReader reader)
    {
        var redeliveries = new Redeliveries();
        for (var count = reader.ReadCount(); count > 0; count--)
        {
            redeliveries.seen[(reader.ReadString(), reader.ReadInt32(), reader.ReadString())] = (
                reader.ReadInt64(),
                reader.ReadInt32()
            );
        }

        return redeliveries;
    }
}
