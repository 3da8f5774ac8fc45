using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.Filter.Journal;

/// <summary>
/// Recognises the ticks that Ingest writes to the journal again after a restart. Ingest sends each input partition in
/// order, so a tick is new only if its place is beyond the furthest one seen.
/// </summary>
internal sealed class Redeliveries
{
    private readonly Dictionary<Route, Place> furthest = [];

    public static Redeliveries Read(BinaryReader reader)
    {
        var redeliveries = new Redeliveries();
        var count = reader.ReadCount();
        for (var i = 0; i < count; i++)
        {
            var route = new Route(InputPartition.Read(reader), Basket: reader.ReadString());
            var place = new Place(Offset: reader.ReadInt64(), Index: reader.ReadInt32());
            redeliveries.furthest[route] = place;
        }

        return redeliveries;
    }

    /// <summary>Takes note of an entry, and says whether it is news. Only a tick can fail to be.</summary>
    public bool Admit(JournalEntry entry)
    {
        // The offsets of a new topic start again from zero. Ingest says so before it sends any of its ticks.
        if (entry is TicksLost { TopicIsNew: true } loss)
        {
            Forget(new InputPartition(loss.Topic, loss.Partition));
        }

        return entry is not TickArrived arrived || AdmitTick(arrived);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(furthest.Count);
        foreach (var (route, place) in furthest)
        {
            route.From.Write(writer);
            writer.Write(route.Basket);
            writer.Write(place.Offset);
            writer.Write(place.Index);
        }
    }

    private bool AdmitTick(TickArrived arrived)
    {
        var basket = arrived.Tick.Member is null ? "" : arrived.Tick.Symbol;
        var route = new Route(InputPartition.Of(arrived.Source), basket);
        var place = new Place(arrived.Source.Offset, arrived.Index);
        if (furthest.TryGetValue(route, out var seen) && !place.IsAfter(seen))
        {
            return false;
        }

        furthest[route] = place;
        return true;
    }

    private void Forget(InputPartition partition)
    {
        foreach (var route in furthest.Keys.Where(route => route.From == partition).ToList())
        {
            furthest.Remove(route);
        }
    }

    /// <summary>A tick comes once for its own symbol, with an empty basket, and once for each of its baskets.</summary>
    private readonly record struct Route(InputPartition From, string Basket);

    /// <summary>The offset of a tick's record, and the tick's index among those of that record.</summary>
    private readonly record struct Place(long Offset, int Index)
    {
        public bool IsAfter(Place other) => Offset != other.Offset ? Offset > other.Offset : Index > other.Index;
    }
}
