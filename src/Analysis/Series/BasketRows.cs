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
    // This is eight megabytes. Beyond it, the oldest row goes out as it is, unless it belongs to a backfill. That has
    // to wait for its last column, which may come long after the first.
    private const int MostWaitingValues = 1_000_000;

    // A backfill gets 400 megabytes, which is 100,000 rows of the largest basket.
    private const int MostValuesOfBackfill = 50_000_000;

    private readonly Basket basket;
    private readonly TickRules rules;

    // The members come first, and then the factors.
    private readonly TickSequence[] columns;
    private readonly Dictionary<string, int> placeOf;

    private readonly SortedDictionary<DateTime, WaitingRow> waitingByEnd = [];
    private DateTime closedThrough;

    public BasketRows(Basket basket, TickRules rules)
    {
        this.basket = basket;
        this.rules = rules;
        var names = basket.Members.Concat(basket.Factors);
        placeOf = names.Index().ToDictionary(column => column.Item, column => column.Index);
        columns = [.. names.Select(_ => new TickSequence(rules))];
    }

    public IEnumerable<DateTime> LiveBarEnds => columns.Select(column => column.LiveUntil).OfType<DateTime>();

    public bool IsWaiting => Array.Exists(columns, column => column.IsWaiting);

    /// <summary>The member's own symbol gets the same tick, and tells of a bad print.</summary>
    public PrintVerdict Verdict => default;

    public static BasketRows Read(BinaryReader reader, Basket basket, TickRules rules, int format)
    {
        var rows = new BasketRows(basket, rules) { closedThrough = reader.ReadTime() };
        foreach (var (name, place) in rows.placeOf)
        {
            rows.columns[place] = TickSequence.Read(reader, name, rules, format);
        }

        var count = reader.ReadCount();
        for (var i = 0; i < count; i++)
        {
            var end = reader.ReadTime();
            rows.waitingByEnd[end] = WaitingRow.Read(reader);
        }

        return rows;
    }

    /// <summary>The value of a row's column, where the members come first and then the factors.</summary>
    public static double ValueOf(in Observation row, int place) =>
        place < row.Members.Length ? row.Members[place] : row.Factors[place - row.Members.Length];

    /// <summary>A backfill's rows are left to wait, since its columns may come one file at a time.</summary>
    public DateTime? LastRowBegunBy(DateTime cutoff) =>
        waitingByEnd.Where(row => !row.Value.History && row.Value.BegunAt <= cutoff).Max(row => (DateTime?)row.Key);

    public Refusal? Check(Tick tick)
    {
        var name = tick.Member;
        if (name is null || !placeOf.TryGetValue(name, out var place))
        {
            return NoSuchColumn(name);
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

        var isFull = waitingByEnd.Count >= MostValuesOfBackfill / columns.Length;
        if (isFull && tick.History && !waitingByEnd.ContainsKey(EndOfRow(tick.Time)))
        {
            var detail =
                $"{name}: {waitingByEnd.Count} rows wait for other columns. Use backfill, which joins them first";
            return new Refusal(RejectionReasons.TooLarge, detail);
        }

        return null;
    }

    public List<Finished> Accept(Tick tick, DateTime arrivedAt)
    {
        var place = placeOf[tick.Member!];
        Add(place, columns[place].Accept(tick, arrivedAt), arrivedAt);
        return ReleaseWhile(end => IsPushedOut(end) || EveryColumnHasReached(end));
    }

    public OpenBar? Peek(DateTime cutoff)
    {
        if (EndOfNextRow() is not { } end)
        {
            return null;
        }

        var row = waitingByEnd.GetValueOrDefault(end)?.Copy() ?? WaitingRow.Empty(columns.Length, begunAt: default);
        for (var place = 0; place < columns.Length; place++)
        {
            if (columns[place].LiveUntil == end && columns[place].Peek(cutoff) is { } soFar)
            {
                row.Add(place, soFar);
            }
        }

        return !row.History && Observe(row) is { } open ? new OpenBar(open, rules.Calendar.ClosingTime(end)) : null;
    }

    public Refusal? Announce(string? member, AnnouncedSplit split) =>
        member is not null && placeOf.TryGetValue(member, out var place)
            ? columns[place].Announce(split)
            : NoSuchColumn(member);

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

    public void Follow(IReadOnlyCollection<HistoryEnd> ends)
    {
        foreach (var end in ends)
        {
            columns[placeOf[end.Closed.Member!]].Follow(end);
        }

        // The history has these rows now, so what had been gathered for them is dropped.
        if (ends.Count > 0)
        {
            CloseThrough(EndOfRow(ends.Max(end => end.Closed.Time)));
        }
    }

    public void LearnVolatility(IReadOnlyList<Observation> returns)
    {
        foreach (var (place, column) in columns.Index())
        {
            column.Volatility = RecentVolatility.Of(returns.Select(row => ValueOf(row, place)));
        }
    }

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

    private static Refusal NoSuchColumn(string? name)
    {
        var detail = name is null
            ? "that is the name of a basket, whose return comes from its members"
            : $"{name} is not in the basket. Ingest and Filter need the same baskets";
        return new Refusal(RejectionReasons.WrongBasket, detail);
    }

    /// <summary>A row is known by the end of its bar. With no bar, it is known by the time of its ticks.</summary>
    private DateTime EndOfRow(DateTime time) => rules.Calendar.EndOf(time);

    private bool IsPushedOut(DateTime end)
    {
        var isOverfull = waitingByEnd.Count > MostWaitingValues / columns.Length;
        return isOverfull && (rules.LimitsBackfill || !waitingByEnd[end].History);
    }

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
            row = WaitingRow.Empty(columns.Length, arrivedAt);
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

            if (Observe(row) is { } observation)
            {
                released.Add(new Finished(observation, row.History));
            }
        }

        return released;
    }

    /// <summary>Factors alone, as on the members' holiday, are no return of the basket.</summary>
    private Observation? Observe(WaitingRow row)
    {
        var members = row.Values[..basket.Members.Count];
        var factors = row.Values[basket.Members.Count..];
        return Array.TrueForAll(members, double.IsNaN)
            ? null
            : (Observation?)basket.Observe(row.Time, members, factors);
    }

    /// <summary>The end of the row that will go out next, as far as is known.</summary>
    private DateTime? EndOfNextRow()
    {
        DateTime? earliest = waitingByEnd.Count == 0 ? null : waitingByEnd.Keys.First();
        foreach (var column in columns)
        {
            if (earliest is null || column.OpenUntil < earliest)
            {
                earliest = column.OpenUntil;
            }
        }

        return earliest;
    }
}
