using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Analysis.Backfills;

/// <summary>The whole bars that one symbol's files give, and where they leave the symbol.</summary>
/// <param name="Returns">The return of each bar that is over.</param>
/// <param name="End">It is null if there is no such return.</param>
internal sealed record FileHistory(List<Tick> Returns, HistoryEnd? End)
{
    // A ratio this close to 1 is rounding, and no split.
    private const double Rounding = 1e-9;

    /// <param name="ticks">In time order.</param>
    /// <param name="rules">The rules that the monitor applies to the symbol's feed.</param>
    /// <param name="now">A tick after this is left out, since it would make the feed's own ticks late.</param>
    public static FileHistory Of(IEnumerable<Tick> ticks, TickRules rules, DateTime now)
    {
        var sequence = new TickSequence(rules);
        var returns = new List<Tick>();
        Tick? lastOfWholeBar = null;
        foreach (var tick in ticks.TakeWhile(tick => tick.Time <= now))
        {
            // A file may begin with the tick on which the one before it ended.
            if (sequence.Check(tick) is not null)
            {
                continue;
            }

            if (sequence.Accept(tick) is { } finished)
            {
                returns.Add(finished);
            }

            lastOfWholeBar = sequence.OpenUntil > now ? lastOfWholeBar : sequence.Last;
        }

        var isUnfinished = sequence.OpenUntil > now;
        var lastReturn = sequence.Close();
        if (lastReturn is not null && !isUnfinished)
        {
            returns.Add(lastReturn);
        }

        if (returns is [])
        {
            return new FileHistory(returns, End: null);
        }

        var closed = ValueOf(lastOfWholeBar!) with { History = true };
        var unfinished = isUnfinished && lastReturn is not null ? SumUp(sequence.Last!, lastReturn, closed) : null;
        return new FileHistory(returns, new HistoryEnd(closed, returns[^1].Return!.Value, unfinished));
    }

    private static Tick ValueOf(Tick tick) => new(tick.Symbol, tick.Time) { Price = tick.Price, Return = tick.Return };

    /// <summary>One live tick that takes the open bar to where the file has it, across any split.</summary>
    private static Tick SumUp(Tick last, Tick soFar, Tick closed)
    {
        if (last.Price is not { } price || closed.Price is not { } reference)
        {
            return ValueOf(soFar);
        }

        var ratio = Math.Exp(soFar.Return!.Value - Tick.LogReturn(reference, price));
        return ValueOf(last) with
        {
            High = last.High,
            Low = last.Low,
            Split = Math.Abs(ratio - 1) > Rounding ? ratio : null,
        };
    }
}
