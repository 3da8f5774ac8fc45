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

    // This is not stored, since asking twice for a bar to be closed does no harm.
    private DateTime lastCloseAsked;

    public Bar? Bar => rules.Bar;

    public Basket? Basket => rules.Basket;

    public static TickIntake Read(BinaryReader reader, string symbol, FilterRules rules) =>
        new(rules)
        {
            returns = ReadSource(reader, symbol, rules),
            heardAt = reader.ReadTime(),
            heardFrom = InputPartition.Read(reader),
        };

    /// <summary>Why the tick cannot be used, or null if it can.</summary>
    public Refusal? Check(Tick tick) => returns.Check(tick);

    public List<Finished> Accept(Tick tick, RecordSource source, DateTime arrivedAt)
    {
        heardAt = arrivedAt;
        heardFrom = InputPartition.Of(source);
        return returns.Accept(tick, arrivedAt);
    }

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
        // The format has a sequence of the symbol's own ticks even for a basket, which has no use for one.
        if (Basket is not null)
        {
            NewSequence(rules).Write(writer);
        }

        returns.Write(writer);
        writer.WriteTime(heardAt);
        heardFrom.Write(writer);
    }

    private static TimeZoneInfo ZoneOf(FilterRules rules) => TimeZoneInfo.FindSystemTimeZoneById(rules.Zone);

    private static TickSequence NewSequence(FilterRules rules) => new(rules.Bar, ZoneOf(rules));

    private static IReturnSource NewSource(FilterRules rules) =>
        rules.Basket is null
            ? new SymbolReturns(NewSequence(rules))
            : new BasketRows(rules.Basket, rules.Bar, ZoneOf(rules));

    private static IReturnSource ReadSource(BinaryReader reader, string symbol, FilterRules rules)
    {
        var ownTicks = TickSequence.Read(reader, symbol, rules.Bar, ZoneOf(rules));
        return rules.Basket is null
            ? new SymbolReturns(ownTicks)
            : BasketRows.Read(reader, rules.Basket, rules.Bar, ZoneOf(rules));
    }

    private bool IsOverdue(DateTime end, DateTime cutoff)
    {
        // When old ticks are sent again, their bar ended long ago. It stays open for as long as they keep coming.
        var oldTicksKeepComing = heardAt > cutoff && heardAt > end + rules.BarGrace;
        return end <= cutoff && !oldTicksKeepComing;
    }
}
