using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Series;

/// <summary>A return that is complete, and whether it belongs to a backfill.</summary>
internal readonly record struct Finished(Observation Observation, bool History)
{
    public static Finished Of(Tick tick) => new(new Observation(tick.Time, tick.Return!.Value), tick.History);
}

/// <summary>
/// Turns the ticks of a basket's members and factors into rows, by the same rules for files and for the stream. Each column
/// comes in order, but one may be far ahead of another, so a row waits until every column has reached it or it is closed.
/// </summary>
internal sealed class BasketRows
{
    // Eight megabytes. Beyond that the oldest row goes out as it is.
    private const int MostWaitingValues = 1_000_000;

    private readonly Basket basket;
    private readonly Bar? bar;
    private readonly TimeZoneInfo zone;
    private readonly Dictionary<string, int> places;
    private readonly TickSequence[] columns;

    // By the end of their bar, or by their time if there is no bar.
    private readonly SortedDictionary<DateTime, Row> waiting = [];
    private DateTime closedThrough;

    public BasketRows(Basket basket, Bar? bar, TimeZoneInfo zone)
    {
        (this.basket, this.bar, this.zone) = (basket, bar, zone);
        places = basket
            .Members.Concat(basket.Factors)
            .Index()
            .ToDictionary(column => column.Item, column => column.Index);
        columns = [.. places.Select(_ => new TickSequence(bar, zone))];
    }

    /// <summary>The ends of the open bars of live ticks.</summary>
    public IEnumerable<DateTime> LiveBars => columns.Select(column => column.LiveUntil).OfType<DateTime>();

    public static BasketRows Read(BinaryReader reader, Basket basket, Bar? bar, TimeZoneInfo zone)
    {
        var rows = new BasketRows(basket, bar, zone) { closedThrough = reader.ReadTime() };
        foreach (var (name, place) in rows.places)
        {
            rows.columns[place] = TickSequence.Read(reader, name, bar, zone);
        }

        for (var count = reader.ReadCount(); count > 0; count--)
        {
            rows.waiting[reader.ReadTime()] = new Row(reader.ReadArray<double>(), reader.ReadTime())
            {
                Time = reader.ReadTime(),
                History = reader.ReadBoolean(),
            };
        }

        return rows;
    }

    /// <summary>The last live row that was begun by then. A backfill's rows wait, since its columns may come one file at a time.</summary>
    public DateTime? LastBegunBy(DateTime cutoff) =>
        waiting.Where(row => !row.Value.History && row.Value.BegunAt <= cutoff).Max(row => (DateTime?)row.Key);

    /// <summary>Why the tick cannot be used, if it cannot.</summary>
    public Refusal? Check(Tick tick) =>
        tick.Member switch
        {
            null => new(
                RejectionReasons.WrongBasket,
                "that is the name of a basket, whose return comes from its members"
            ),
            var name when !places.ContainsKey(name) => new(
                RejectionReasons.WrongBasket,
                $"{name} is not in the basket. Ingest and Filter need the same baskets"
            ),
            var name when columns[places[name]].Check(tick) is { } rejection => rejection with
            {
                Detail = $"{name}: {rejection.Detail}",
            },
            var name when KeyOf(tick.Time) <= closedThrough => new(
                RejectionReasons.Late,
                $"{name}: the basket's row for {Times.Format(tick.Time)} has been closed"
            ),
            _ => null,
        };

    /// <summary>The rows that the tick completes. <see cref="Check"/> must allow it.</summary>
    public List<Finished> Accept(Tick tick, DateTime arrivedAt)
    {
        var place = places[tick.Member!];
        Add(place, columns[place].Accept(tick), arrivedAt);
        return Release(key =>
            waiting.Count > MostWaitingValues / columns.Length
            || Array.TrueForAll(columns, column => column.SettledThrough >= key)
        );
    }

    /// <summary>Gives out the rows up to this one without the columns that they lack.</summary>
    public List<Finished> CloseThrough(DateTime key)
    {
        foreach (var (place, column) in columns.Index().Where(entry => entry.Item.OpenUntil <= key))
        {
            Add(place, column.Close(), default);
        }

        var rows = Release(oldest => oldest <= key);
        closedThrough = key > closedThrough ? key : closedThrough;
        return rows;
    }

    public void ForgetPrices() => Array.ForEach(columns, column => column.ForgetPrice());

    public void Write(BinaryWriter writer)
    {
        writer.WriteTime(closedThrough);
        Array.ForEach(columns, column => column.Write(writer));
        writer.Write7BitEncodedInt(waiting.Count);
        foreach (var (key, row) in waiting)
        {
            writer.WriteTime(key);
            writer.WriteArray(row.Values);
            writer.WriteTime(row.BegunAt);
            writer.WriteTime(row.Time);
            writer.Write(row.History);
        }
    }

    public DateTime KeyOf(DateTime time) => bar?.End(time, zone) ?? time;

    private void Add(int place, Tick? finished, DateTime arrivedAt)
    {
        if (finished is not { Return: { } value, Time: var time })
        {
            return;
        }

        var row = waiting[KeyOf(time)] = waiting.GetValueOrDefault(KeyOf(time))
            ?? new Row([.. columns.Select(_ => double.NaN)], arrivedAt);
        row.Values[place] = double.IsNaN(row.Values[place]) ? value : row.Values[place] + value;
        (row.Time, row.History) = (time > row.Time ? time : row.Time, row.History && finished.History);
    }

    private List<Finished> Release(Func<DateTime, bool> isDone)
    {
        var rows = new List<Finished>();
        while (waiting.Count > 0 && waiting.First() is var (key, row) && isDone(key))
        {
            waiting.Remove(closedThrough = key);
            var (members, factors) = (row.Values[..basket.Members.Count], row.Values[basket.Members.Count..]);

            // Factors alone, as on the members' holiday, are no return of the basket.
            if (!Array.TrueForAll(members, double.IsNaN))
            {
                rows.Add(new Finished(basket.Observe(row.Time, members, factors), row.History));
            }
        }

        return rows;
    }

    private sealed record Row(double[] Values, DateTime BegunAt)
    {
        public DateTime Time { get; set; }

        public bool History { get; set; } = true;
    }
}
