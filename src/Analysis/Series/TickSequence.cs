using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Analysis.Series;

/// <summary>
/// Turns one symbol's ticks into returns, by the same rules for a file and for the stream. With no bar, each tick is a
/// bar of its own, which closes at once.
/// </summary>
internal sealed class TickSequence(TickRules rules)
{
    // A history's last close starts the feed's first bar only if at most this many bars lie between, as a weekend's do.
    private const int MostBarsBridged = 5;

    private BarReturn barReturn = new();
    private BarPath path = new();
    private TickMemory memory = new();

    private Tick? lastTick;
    private LastClose lastClose = LastClose.None;

    // The end of the last tick's bar, and whether that bar has yet to give its return.
    private DateTime end;
    private bool isOpen;

    // This is kept only because it is slow to work out.
    private OpenPeriod trading;

    /// <summary>The last tick that had a value.</summary>
    public Tick? Last => lastTick;

    /// <summary>What the last tick has shown. It is not stored.</summary>
    public PrintVerdict Verdict { get; private set; }

    public RecentVolatility Volatility { get; set; }

    /// <summary>The end of the bar that has yet to give its return.</summary>
    public DateTime? OpenUntil => isOpen ? end : null;

    /// <summary>The end of the open bar, unless it belongs to a backfill. The clock may have to close it.</summary>
    public DateTime? LiveUntil => isOpen && !lastTick!.History ? end : null;

    /// <summary>No later tick can change the return of a bar that ends by this time.</summary>
    public DateTime SettledThrough => isOpen ? end.AddTicks(-1) : end;

    /// <summary>Whether the last price jumped, and has yet to be borne out.</summary>
    public bool IsWaiting => path.IsWaiting;

    private double LargestStep =>
        rules is { Bar: { } bar, PrintLimit: { } limit } ? limit * Volatility.For(bar) : double.PositiveInfinity;

    /// <param name="reader">Is at the stored sequence.</param>
    /// <param name="symbol">The name that its ticks carry.</param>
    /// <param name="rules">The rules to go on under.</param>
    /// <param name="format">The checkpoint's format. The first has the bar's return, and nothing of its path.</param>
    public static TickSequence Read(BinaryReader reader, string symbol, TickRules rules, int format)
    {
        var sequence = new TickSequence(rules) { lastTick = reader.ReadOptionalTick(symbol) };
        if (sequence.lastTick is not null)
        {
            sequence.end = reader.ReadTime();
            sequence.isOpen = reader.ReadBoolean();
            sequence.barReturn = BarReturn.Read(reader);
        }

        if (format == 1)
        {
            sequence.lastClose = LastClose.None with { Time = sequence.lastTick?.Time ?? default };
            sequence.BreakPath();
            return sequence;
        }

        sequence.path = BarPath.Read(reader, symbol);
        sequence.memory = TickMemory.Read(reader);
        sequence.Volatility = RecentVolatility.Read(reader);
        sequence.lastClose = LastClose.Read(reader);
        return sequence;
    }

    /// <summary>Why the tick cannot follow the last one, or null if it can.</summary>
    public Refusal? Check(Tick tick)
    {
        if (lastTick is null)
        {
            return null;
        }

        if (tick.Time < lastTick.Time)
        {
            var detail = $"its time {Times.Format(tick.Time)} is before the last tick's, {Times.Format(lastTick.Time)}";
            return new Refusal(RejectionReasons.Late, detail);
        }

        if (tick.Repeats(lastTick))
        {
            var detail = $"it repeats the last tick, of {Times.Format(lastTick.Time)}";
            return new Refusal(RejectionReasons.Duplicate, detail);
        }

        if (tick.Id is { } id && tick.Time == lastTick.Time && memory.HasSeen(id))
        {
            var detail = $"another tick of {Times.Format(tick.Time)} had the same id";
            return new Refusal(RejectionReasons.Duplicate, detail);
        }

        if (!isOpen && tick.Time < end)
        {
            var closedAt = Times.Format(rules.Calendar.ClosingTime(end));
            return new Refusal(RejectionReasons.Late, $"its bar, which ended at {closedAt}, has been closed");
        }

        return null;
    }

    /// <summary>The return that the tick completes, if any: its own, or that of the bar before it.</summary>
    /// <param name="tick">A tick that <see cref="Check"/> allows.</param>
    /// <param name="arrivedAt">When it reached the monitor. Only previews depend on that.</param>
    public Tick? Accept(Tick tick, DateTime arrivedAt = default)
    {
        var barBefore = isOpen && tick.Time >= end ? Close() : null;
        Verdict = default;
        AllowForSplit(tick);
        if (memory.Complete(tick) is not { } valued)
        {
            return barBefore;
        }

        if (!isOpen)
        {
            end = rules.Calendar.EndOf(tick.Time);
            isOpen = true;
        }

        memory.NoteId(tick.Id, isNewTime: tick.Time != lastTick?.Time);
        lastTick = valued;
        barReturn.Add(valued);
        if (barReturn.SoFar is { } move)
        {
            Verdict = path.Add(new PathPoint(valued, move, IsInHours(tick.Time), arrivedAt), LargestStep);
        }

        return rules.Bar is null ? Close() : barBefore;
    }

    /// <summary>
    /// The open bar's return, at the time of its last tick. A first bar of prices only sets the reference.
    /// </summary>
    public Tick? Close()
    {
        if (!isOpen)
        {
            return null;
        }

        var move = barReturn.SoFar;
        var range = path.Close(move);
        barReturn.Close();
        isOpen = false;
        lastClose = LastClose.Of(lastTick!, move);
        memory.SplitOfOpenBar = null;
        if (move is null)
        {
            return null;
        }

        Volatility = Volatility.After(move.Value);
        return ReturnAt(lastTick!, move.Value, range);
    }

    /// <summary>The live bar's return so far, without a price that still waits to be borne out.</summary>
    /// <param name="cutoff">A price that reached the monitor by this time has waited enough.</param>
    public Tick? Peek(DateTime cutoff) =>
        LiveUntil is not null && path.Shown(cutoff) is { } point ? ReturnAt(point.Tick, point.Move, range: null) : null;

    /// <summary>The move so far stays in the open bar, but the move to the next price will not count.</summary>
    public void ForgetPrice()
    {
        barReturn.ForgetPrice();
        memory.ForgetQuote();
        BreakPath();
    }

    /// <summary>Allows for a split that is to come, or that came during the open bar. Else it says why not.</summary>
    public Refusal? Announce(AnnouncedSplit split)
    {
        if (lastTick is null || split.At > lastTick.Time)
        {
            memory.Announce(split);
            return null;
        }

        if (!isOpen || split.At <= lastClose.Time)
        {
            var detail =
                $"the prices from {Times.Format(split.At)} are in a published state. "
                + "A backfill with adjusted prices puts the history right";
            return new Refusal(RejectionReasons.Late, detail);
        }

        // A bar has one split, so this takes the place of any that it has allowed for.
        var correction = split.Ratio / (memory.SplitOfOpenBar?.Ratio ?? 1);
        memory.SplitOfOpenBar = split;
        if (correction != 1)
        {
            barReturn.DivideReference(correction);
            BreakPath();
        }

        return null;
    }

    /// <summary>
    /// Carries on after a new history. The feed's open bar and its last price stay, unless the history reaches further
    /// or corrects the last close.
    /// </summary>
    public void Follow(HistoryEnd history)
    {
        var fileClose = LastClose.Of(history.Closed, history.Return);
        var historyEnd = rules.Calendar.EndOf(fileClose.Time);
        var reachesFurther = lastTick is null || end < historyEnd;
        var replacesOlderHistory = end == historyEnd && lastTick is { History: true };
        if (reachesFurther || replacesOlderHistory)
        {
            RestartAfter(history.Closed);
        }
        else if (IsFirstBarAfter(historyEnd) && history.Closed.Price is { } price)
        {
            barReturn.StartFrom(price);
            lastClose = fileClose;
            BreakPath();
        }
        else if (lastClose.IsCorrectedBy(fileClose) && rules.Calendar.EndOf(lastClose.Time) == historyEnd)
        {
            barReturn.DivideReference(lastClose.Price / fileClose.Price);
            path.Shift(Tick.LogReturn(fileClose.Price, lastClose.Price));
            lastClose = fileClose with { Time = lastClose.Time, IsHistory = lastClose.IsHistory };
        }

        if (!isOpen && history.Unfinished is { } unfinished && Check(unfinished) is null)
        {
            Accept(unfinished);
        }
    }

    /// <summary>Drops whatever is open, and carries on as if this tick had closed the last bar.</summary>
    public void RestartAfter(Tick last)
    {
        barReturn = new BarReturn();
        path = new BarPath();
        memory.ForgetQuote();
        isOpen = false;
        Accept(last);
        Close();
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteOptionalTick(lastTick);
        if (lastTick is not null)
        {
            writer.WriteTime(end);
            writer.Write(isOpen);
            barReturn.Write(writer);
        }

        path.Write(writer);
        memory.Write(writer);
        Volatility.Write(writer);
        lastClose.Write(writer);
    }

    private static Tick ReturnAt(Tick tick, double move, double? range) =>
        new(tick.Symbol, tick.Time)
        {
            Return = Math.Clamp(move, -Tick.MaxReturn, Tick.MaxReturn),
            Range = range,
            History = tick.History,
        };

    private void AllowForSplit(Tick tick)
    {
        var ratio = memory.TakeSplit(tick);
        if (ratio != 1)
        {
            barReturn.Split(ratio);
        }
    }

    /// <summary>Whether the open bar has no close before it, and comes soon after a history that ends then.</summary>
    private bool IsFirstBarAfter(DateTime historyEnd)
    {
        var followsSoon = end > historyEnd && end - historyEnd <= MostBarsBridged * rules.Bar?.Length;
        return isOpen && barReturn.SoFar is null && followsSoon;
    }

    private bool IsInHours(DateTime time)
    {
        if (time > trading.Closes)
        {
            trading = rules.Calendar.TradingFrom(time);
        }

        return time >= trading.Opens;
    }

    /// <summary>The open bar goes on from where it stands, but how it got there is not known.</summary>
    private void BreakPath()
    {
        if (isOpen)
        {
            path.BreakAt(
                barReturn.SoFar is { } move ? new PathPoint(lastTick!, move, IsInHours: false, default) : null
            );
        }
    }
}
