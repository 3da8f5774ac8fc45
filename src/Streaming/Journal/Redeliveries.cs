using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Streaming.Journal;

/// <summary>
/// Recognises the ticks that Ingest writes to a journal partition again after a restart. Ingest sends each input
/// partition in order, so it is enough to remember the furthest tick of each.
/// </summary>
internal sealed class Redeliveries
{
    private const string NoBasket = "";

    private readonly Dictionary<Route, Furthest> furthest = [];

    /// <summary>How far each input partition has got, for the symbols' own ticks and for each basket.</summary>
    public IEnumerable<(InputPartition From, Furthest Furthest)> Inputs =>
        furthest.Select(entry => (entry.Key.From, entry.Value));

    public static Redeliveries Read(BinaryReader reader, int format)
    {
        var redeliveries = new Redeliveries();
        var count = reader.ReadCount();
        for (var i = 0; i < count; i++)
        {
            var route = new Route(InputPartition.Read(reader), Basket: reader.ReadString());
            redeliveries.furthest[route] = Furthest.Read(reader, format);
        }

        return redeliveries;
    }

    /// <summary>
    /// What a partition must remember if it gets symbols from all of these. It is right only if Ingest stopped in
    /// order, so that none of them lacks a tick from before the furthest of any other.
    /// </summary>
    public static Redeliveries Merge(IEnumerable<Redeliveries> partitions)
    {
        var merged = new Redeliveries();
        foreach (var (route, place) in partitions.SelectMany(partition => partition.furthest))
        {
            merged.TryAdvance(route, place);
        }

        return merged;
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
            place.Write(writer);
        }
    }

    private bool AdmitTick(TickArrived arrived)
    {
        var basket = arrived.Tick.Member is null ? NoBasket : arrived.Tick.Symbol;
        return TryAdvance(new Route(InputPartition.Of(arrived.Source), basket), Furthest.At(arrived));
    }

    private bool TryAdvance(Route route, Furthest place)
    {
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

    /// <summary>A tick comes once for its own symbol, with no basket, and once for each of its baskets.</summary>
    private readonly record struct Route(InputPartition From, string Basket);
}
