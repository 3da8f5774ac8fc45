using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Series;

/// <summary>
/// Turns the ticks of a basket's members and factors into rows, by the same rules for files and for the stream. Each
/// column comes in order, but one may be far ahead of another. So a row waits until every column has reached it, or
/// until it is closed.
/// </summary>
internal sealed class BasketRows : IReturnSource
{
    // This is eight megabytes. Beyond it, the oldest row goes out as it is.
    private const int MostWaitingValues = 1_000_000;

    private readonly Basket basket;
    private readonly Bar? bar;
    private readonly TimeZoneInfo zone;

    // The members come first, and then the factors.
    private readonly TickSequence[] columns;
    private readonly Dictionary<string, int> placeOf;

    private readonly SortedDictionary<DateTime, Row> waitingByEnd = [];
    private DateTime closedThrough;

    public BasketRows(Basket basket, Bar? bar, TimeZoneInfo zone)
    {
        this.basket = basket;
        this.bar = bar;
        this.zone = zone;
        var names = basket.Members.Concat(basket.Factors);
        placeOf = names.Index().ToDictionary(column => column.Item, column => column.Index);
        columns = [.. names.Select(_ => new TickSequence(bar, zone))];
    }

    public IEnumerable<DateTime> LiveBarEnds => columns.Select(column => column.LiveUntil).OfType<DateTime>();

    public static BasketRows Read(BinaryReader reader, Basket basket, Bar? bar, TimeZoneInfo zone)
    {
        var rows = new BasketRows(basket, bar, zone) { closedThrough = reader.ReadTime() };
        foreach (var (name, place) in rows.placeOf)
        {
            rows.columns[place] = TickSequence.Read(reader, name, bar, zone);
        }

        var count = reader.ReadCount();
        for (var i = 0; i < count; i++)
        {
            var end = reader.ReadTime();
            rows.waitingByEnd[end] = Row.Read(reader);
        }

        return rows;
    }

    /// <summary>A backfill's rows are left to wait, since its columns may come one file at a time.</summary>
    public DateTime? LastRowBegunBy(DateTime cutoff) =>
        waitingByEnd.Where(row => !row.Value.History && row.Value.BegunAt <= cutoff).Max(row => (DateTime?)row.Key);

    public Refusal? Check(Tick tick)
    {
        if (tick.Member is not { } name)
        {
            const string Detail = "that is the name of a basket, whose return comes from its members";
            return new Refusal(RejectionReasons.WrongBasket, Detail);
        }

        if (!placeOf.TryGetValue(name, out var place))
        {
            var detail = $"{name} is not in the basket. Ingest and Filter need the same baskets";
            return new Refusal(RejectionReasons.WrongBasket, detail);
        }

        if (columns[place].Check(tick) is { } refusal)
        {
            return refusal with { Detail = $"{name}: {refusal.Detail}" };
        }

        if (EndOfRow(tick.Time) <= closedThrough)
        {
            var detail = $"{name}: the basket's row for {Times.Format(tick.Time)} has been closed";
            return new Refusal(RejectionReasons.Late, detail);
        }

        return null;
    }

    public List<Finished> Accept(Tick tick, DateTime arrivedAt)
    {
        var place = placeOf[tick.Member!];
        Add(place, columns[place].Accept(tick), arrivedAt);
        return ReleaseWhile(end => IsOverfull() || EveryColumnHasReached(end));
    }

    /// <summary>Gives out the rows up to this one, without the columns that they lack.</summary>
    public List<Finished> CloseThrough(DateTime end)
    {
        for (var place = 0; place < columns.Length; place++)
        {
            if (columns[place].OpenUntil <= end)
            {
                Add(place, columns[place].Close(), arrivedAt: default);
            }
        }

        var rows = ReleaseWhile(oldest => oldest <= end);
        closedThrough = Times.Later(closedThrough, end);
        return rows;
    }

    public void ForgetPrices()
    {
        foreach (var column in columns)
        {
            column.ForgetPrice();
        }
    }

    public void ResumeAfter(Tick last) => CloseThrough(EndOfRow(last.Time));

    public void Write(BinaryWriter writer)
    {
        writer.WriteTime(closedThrough);
        foreach (var column in columns)
        {
            column.Write(writer);
        }

        writer.Write7BitEncodedInt(waitingByEnd.Count);
        foreach (var (end, row) in waitingByEnd)
        {
            writer.WriteTime(end);
            row.Write(writer);
        }
    }

    /// <summary>A row is known by the end of its bar. With no bar, it is known by the time of its ticks.</summary>
    private DateTime EndOfRow(DateTime time) => new BarCalendar(bar, new TradingHours { Zone = zone.Id }).EndOf(time);

    private bool IsOverfull() => waitingByEnd.Count > MostWaitingValues / columns.Length;

    private bool EveryColumnHasReached(DateTime end) =>
        Array.TrueForAll(columns, column => column.SettledThrough >= end);

    private void Add(int place, Tick? finished, DateTime arrivedAt)
    {
        if (finished is null)
        {
            return;
        }

        var end = EndOfRow(finished.Time);
        if (!waitingByEnd.TryGetValue(end, out var row))
        {
            row = Row.Empty(columns.Length, arrivedAt);
            waitingByEnd[end] = row;
        }

        row.Add(place, finished);
    }

    /// <summary>Gives out the oldest rows, for as long as their ends pass the test.</summary>
    private List<Finished> ReleaseWhile(Func<DateTime, bool> isDone)
    {
        var released = new List<Finished>();
        while (waitingByEnd.Count > 0)
        {
            var (end, row) = waitingByEnd.First();
            if (!isDone(end))
            {
                break;
            }

            waitingByEnd.Remove(end);
            closedThrough = end;

            // Factors alone, as on the members' holiday, are no return of the basket.
            var members = row.Values[..basket.Members.Count];
            var factors = row.Values[basket.Members.Count..];
            if (!Array.TrueForAll(members, double.IsNaN))
            {
                released.Add(new Finished(basket.Observe(row.Time, members, factors), row.History));
            }
        }

        return released;
    }

    /// <summary>A row that waits for more of its columns.</summary>
    private sealed class Row
    {
        /// <summary>The return of each column, or NaN where it has none yet.</summary>
        public required double[] Values { get; init; }

        /// <summary>When its first return reached the monitor.</summary>
        public required DateTime BegunAt { get; init; }

        /// <summary>The time of its latest return.</summary>
        public DateTime Time { get; private set; }

        /// <summary>Whether all of its returns belong to a backfill.</summary>
        public bool History { get; private set; } = true;

        public static Row Empty(int columns, DateTime begunAt) =>
            new() { Values = [.. Enumerable.Repeat(double.NaN, columns)], BegunAt = begunAt };

        public static Row Read(BinaryReader reader) =>
            new()
            {
                Values = reader.ReadArray<double>(),
                BegunAt = reader.ReadTime(),
                Time = reader.ReadTime(),
                History = reader.ReadBoolean(),
            };

        public void Add(int place, Tick finished)
        {
            var value = finished.Return!.Value;
            Values[place] = double.IsNaN(Values[place]) ? value : Values[place] + value;
            Time = Times.Later(Time, finished.Time);
            History = History && finished.History;
        }

        public void Write(BinaryWriter writer)
        {
            writer.WriteArray(Values);
            writer.WriteTime(BegunAt);
            writer.WriteTime(Time);
            writer.Write(History);
        }
    }
}
