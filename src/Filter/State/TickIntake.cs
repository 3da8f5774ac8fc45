using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Filter.State;

/// <summary>Turns one symbol's ticks into returns, and knows where and when it last heard from the symbol.</summary>
/// <param name="rules">The rules of the symbol's epoch.</param>
internal sealed class TickIntake(FilterRules rules)
{
    private IReturnSource returns = NewSource(rules);

    // When the last tick reached the journal, and the partition that it came through.
    private DateTime heardAt;
    private InputPartition heardFrom = new("", Partition: -1);

    // The offset there of the last tick that jumped, by which the rejection of a bad print names it.
    private long jumpOffset;

    // This is not stored, since asking twice for a bar to be closed does no harm.
    private DateTime lastCloseAsked;

    public Bar? Bar => rules.Bar;

    public Basket? Basket => rules.Basket;

    /// <summary>The bad print that the last tick has shown up, and where it came from.</summary>
    public (Refusal Why, RecordSource Source)? BadPrint { get; private set; }

    /// <inheritdoc cref="IReturnSource.IsWaiting"/>
    public bool IsWaiting => returns.IsWaiting;

    public static TickIntake Read(BinaryReader reader, string symbol, FilterRules rules, int format) =>
        new(rules)
        {
            returns = ReadSource(reader, symbol, rules, format),
            heardAt = reader.ReadTime(),
            heardFrom = InputPartition.Read(reader),
            jumpOffset = format == 1 ? 0 : reader.Read7BitEncodedInt64(),
        };

    /// <summary>Why the tick cannot be used, or null if it can.</summary>
    public Refusal? Check(Tick tick) => returns.Check(tick);

    public List<Finished> Accept(Tick tick, RecordSource source, DateTime arrivedAt)
    {
        heardAt = arrivedAt;
        heardFrom = InputPartition.Of(source);
        var finished = returns.Accept(tick, arrivedAt);

        var verdict = returns.Verdict;
        BadPrint = verdict.BadPrint is { } why ? (why, source with { Offset = jumpOffset }) : null;
        jumpOffset = verdict.Jumped ? source.Offset : jumpOffset;
        return finished;
    }

    /// <inheritdoc cref="IReturnSource.Peek"/>
    public OpenBar? Peek(DateTime cutoff) => returns.Peek(cutoff);

    /// <inheritdoc cref="IReturnSource.Announce"/>
    public Refusal? Announce(string? member, AnnouncedSplit split) => returns.Announce(member, split);

    /// <summary>Joins a new history to the feed, and gives the returns that the symbol then has behind it.</summary>
    /// <param name="sent">The returns of the files, and then the live ones that their sender knew of.</param>
    /// <param name="ends">Where the files leave each symbol.</param>
    /// <param name="recent">The symbol's latest returns.</param>
    public List<Observation> Follow(List<Observation> sent, IReadOnlyList<HistoryEnd> ends, Observation[] recent)
    {
        var calendar = rules.ForTicks().Calendar;

        // A bar that the feed has open is the feed's to finish, whatever the files have of it.
        var firstLiveEnd = returns.LiveBarEnds.DefaultIfEmpty(DateTime.MaxValue).Min();
        var filesEnd = ends.Max(end => calendar.EndOf(end.Closed.Time));

        // The sender's live returns are needed only for the time before those that are known here.
        var knownFrom = recent.Length < Forecaster.Memory ? DateTime.MinValue : recent[0].Time;

        var countOfFiles = sent.FindLastIndex(row => !IsAfterFiles(row)) + 1;
        var ofFiles = sent.Take(countOfFiles).Where(row => IsBeforeOpenBar(row.Time));
        var earlierLive = sent.Skip(countOfFiles).Where(row => row.Time < knownFrom);
        List<Observation> joined = [.. ofFiles, .. earlierLive, .. recent.Where(IsAfterFiles)];

        returns.Follow([.. ends.Where(end => IsBeforeOpenBar(end.Closed.Time))]);
        returns.LearnVolatility(joined);
        return joined;

        bool IsAfterFiles(Observation row) => calendar.EndOf(row.Time) > filesEnd;

        bool IsBeforeOpenBar(DateTime time) => calendar.EndOf(time) < firstLiveEnd;
    }

    /// <inheritdoc cref="IReturnSource.LearnVolatility"/>
    public void LearnVolatility(IReadOnlyList<Observation> recent) => returns.LearnVolatility(recent);

    public List<Finished> CloseThrough(DateTime end) => returns.CloseThrough(end);

    /// <summary>A basket's members may come through any partition.</summary>
    public bool MayComeThrough(InputPartition partition) => Basket is not null || heardFrom == partition;

    public void ForgetPrices() => returns.ForgetPrices();

    /// <summary>Drops whatever is open, and carries on as if this return had been the last.</summary>
    public void RestartAfter(Tick last)
    {
        returns = NewSource(rules);
        returns.ResumeAfter(last);
    }

    /// <summary>The end of the last bar or row whose grace is over, unless it has been given before.</summary>
    /// <param name="cutoff">The time one grace period ago.</param>
    public DateTime? TakeOverdue(DateTime cutoff)
    {
        var overdue = returns.LastRowBegunBy(cutoff);
        foreach (var end in returns.LiveBarEnds)
        {
            if (IsOverdue(end, cutoff))
            {
                overdue = Times.Later(overdue ?? end, end);
            }
        }

        if (overdue is null || overdue == lastCloseAsked)
        {
            return null;
        }

        lastCloseAsked = overdue.Value;
        return overdue;
    }

    public void Write(BinaryWriter writer)
    {
        returns.Write(writer);
        writer.WriteTime(heardAt);
        heardFrom.Write(writer);
        writer.Write7BitEncodedInt64(jumpOffset);
    }

    private static IReturnSource NewSource(FilterRules rules)
    {
        var tickRules = rules.ForTicks();
        return rules.Basket is null
            ? new SymbolReturns(new TickSequence(tickRules), tickRules.Calendar)
            : new BasketRows(rules.Basket, tickRules);
    }

    private static IReturnSource ReadSource(BinaryReader reader, string symbol, FilterRules rules, int format)
    {
        var tickRules = rules.ForTicks();
        if (rules.Basket is null)
        {
            return new SymbolReturns(TickSequence.Read(reader, symbol, tickRules, format), tickRules.Calendar);
        }

        // The first format has a sequence of the symbol's own ticks even for a basket, which has no use for one.
        if (format == 1)
        {
            TickSequence.Read(reader, symbol, tickRules, format);
        }

        return BasketRows.Read(reader, rules.Basket, tickRules, format);
    }

    private bool IsOverdue(DateTime end, DateTime cutoff)
    {
        // When old ticks are sent again, their bar ended long ago. It stays open for as long as they keep coming.
        var oldTicksKeepComing = heardAt > cutoff && heardAt > end + rules.BarGrace;
        return end <= cutoff && !oldTicksKeepComing;
    }
}
