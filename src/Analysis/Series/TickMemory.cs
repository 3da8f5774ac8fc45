using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Analysis.Series;

/// <summary>
/// What one symbol's next tick may need from before it: the other side of a quote, the ids of its instant, and a split
/// that was announced.
/// </summary>
internal sealed class TickMemory
{
    // A feed that gives a whole day one time must not fill the memory. Further ids of that time are not kept.
    private const int MostIds = 10_000;

    // Few symbols have either, so they are made when first needed.
    private HashSet<string>? idsOfLastTime;
    private List<AnnouncedSplit>? splits;

    private double bid = double.NaN;
    private double ask = double.NaN;

    /// <summary>The last split that the open bar has allowed for. It can still be corrected.</summary>
    public AnnouncedSplit? SplitOfOpenBar { get; set; }

    public static TickMemory Read(BinaryReader reader)
    {
        var ids = reader.ReadList(reader.ReadString);
        var splits = reader.ReadList(() => AnnouncedSplit.Read(reader));
        return new TickMemory
        {
            idsOfLastTime = ids is [] ? null : [.. ids],
            splits = splits is [] ? null : splits,
            bid = reader.ReadDouble(),
            ask = reader.ReadDouble(),
            SplitOfOpenBar = reader.ReadBoolean() ? AnnouncedSplit.Read(reader) : null,
        };
    }

    /// <summary>Whether a tick at the last tick's time had this id.</summary>
    public bool HasSeen(string id) => idsOfLastTime?.Contains(id) == true;

    public void NoteId(string? id, bool isNewTime)
    {
        if (isNewTime)
        {
            idsOfLastTime?.Clear();
        }

        if (id is not null && (idsOfLastTime?.Count ?? 0) < MostIds)
        {
            idsOfLastTime ??= [];
            idsOfLastTime.Add(id);
        }
    }

    /// <summary>A second announcement for one time corrects the first.</summary>
    public void Announce(AnnouncedSplit split)
    {
        splits ??= [];
        splits.RemoveAll(earlier => earlier.At == split.At);
        splits.Add(split);
    }

    /// <summary>The ratio of the split that this tick is the first after, or 1. Its own mark wins.</summary>
    public double TakeSplit(Tick tick)
    {
        var announced = 1.0;
        if (splits is not null)
        {
            var due = splits.FindAll(split => split.At <= tick.Time);
            var product = due.Aggregate(1.0, (soFar, split) => soFar * split.Ratio);
            announced = Math.Clamp(product, 1 / TickExtras.LargestSplit, TickExtras.LargestSplit);
            splits.RemoveAll(due.Contains);
            splits = splits is [] ? null : splits;
        }

        var ratio = tick.Split ?? announced;
        if (ratio != 1)
        {
            bid /= ratio;
            ask /= ratio;
            SplitOfOpenBar = new AnnouncedSplit(tick.Time, ratio);
        }

        return ratio;
    }

    /// <summary>The tick with a value. It is null for one side of a quote, while the other is not known.</summary>
    public Tick? Complete(Tick tick)
    {
        bid = tick.Bid ?? bid;
        ask = tick.Ask ?? ask;
        if ((tick.Price ?? tick.Return) is not null)
        {
            return tick;
        }

        var mid = BidAsk.Mid(bid, ask);
        return double.IsNormal(mid) ? tick with { Price = mid } : null;
    }

    public void ForgetQuote()
    {
        bid = double.NaN;
        ask = double.NaN;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteList(idsOfLastTime ?? [], writer.Write);
        writer.WriteList(splits ?? [], split => split.Write(writer));
        writer.Write(bid);
        writer.Write(ask);
        writer.Write(SplitOfOpenBar is not null);
        SplitOfOpenBar?.Write(writer);
    }
}
