using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Series;

/// <summary>The returns of a symbol that is no basket.</summary>
internal sealed class SymbolReturns(TickSequence ticks, BarCalendar calendar) : IReturnSource
{
    private static readonly Refusal NoSuchBasket = new(
        RejectionReasons.WrongBasket,
        "Filter has no such basket. Ingest and Filter need the same baskets"
    );

    public IEnumerable<DateTime> LiveBarEnds => ticks.LiveUntil is { } end ? [end] : [];

    public bool IsWaiting => ticks.IsWaiting;

    public PrintVerdict Verdict => ticks.Verdict;

    /// <summary>A lone symbol has no other column to wait for.</summary>
    public DateTime? LastRowBegunBy(DateTime cutoff) => null;

    public Refusal? Check(Tick tick) => tick.Member is null ? ticks.Check(tick) : NoSuchBasket;

    public List<Finished> Accept(Tick tick, DateTime arrivedAt) => ListOf(ticks.Accept(tick, arrivedAt));

    public OpenBar? Peek(DateTime cutoff) =>
        ticks.Peek(cutoff) is { } soFar
            ? new OpenBar(Finished.Of(soFar).Observation, calendar.ClosingTime(ticks.LiveUntil!.Value))
            : null;

    public Refusal? Announce(string? member, AnnouncedSplit split) =>
        member is null ? ticks.Announce(split) : NoSuchBasket;

    /// <summary>A later tick may have closed that bar already, and opened another, which must stay open.</summary>
    public List<Finished> CloseThrough(DateTime end) => ticks.LiveUntil == end ? ListOf(ticks.Close()) : [];

    public void ForgetPrices() => ticks.ForgetPrice();

    public void ResumeAfter(Tick last) => ticks.RestartAfter(last);

    public void Follow(IReadOnlyCollection<HistoryEnd> ends)
    {
        foreach (var end in ends)
        {
            ticks.Follow(end);
        }
    }

    public void LearnVolatility(IReadOnlyList<Observation> returns) =>
        ticks.Volatility = RecentVolatility.Of(returns.Select(observation => observation.Return));

    public void Write(BinaryWriter writer) => ticks.Write(writer);

    private static List<Finished> ListOf(Tick? finished) => finished is null ? [] : [Finished.Of(finished)];
}
