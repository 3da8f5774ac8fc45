namespace RegimeMonitor.Analysis.Series;

/// <summary>The returns of a symbol that is no basket.</summary>
internal sealed class SymbolReturns(TickSequence ticks) : IReturnSource
{
    public IEnumerable<DateTime> LiveBarEnds => ticks.LiveUntil is { } end ? [end] : [];

    /// <summary>A lone symbol has no other column to wait for.</summary>
    public DateTime? LastRowBegunBy(DateTime cutoff) => null;

    public Refusal? Check(Tick tick)
    {
        if (tick.Member is not null)
        {
            const string Detail = "Filter has no such basket. Ingest and Filter need the same baskets";
            return new Refusal(RejectionReasons.WrongBasket, Detail);
        }

        return ticks.Check(tick);
    }

    public List<Finished> Accept(Tick tick, DateTime arrivedAt) => ListOf(ticks.Accept(tick));

    /// <summary>A later tick may have closed that bar already, and opened another, which must stay open.</summary>
    public List<Finished> CloseThrough(DateTime end) => ticks.LiveUntil == end ? ListOf(ticks.Close()) : [];

    public void ForgetPrices() => ticks.ForgetPrice();

    public void ResumeAfter(Tick last)
    {
        ticks.Accept(last);
        ticks.Close();
    }

    public void Write(BinaryWriter writer) => ticks.Write(writer);

    private static List<Finished> ListOf(Tick? finished) => finished is null ? [] : [Finished.Of(finished)];
}
