using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Filter.Journal;
using RegimeMonitor.Filter.State;
using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.Filter.Steps;

/// <summary>What the entries about a symbol's ticks do to it.</summary>
internal static class TickSteps
{
    public static IEnumerable<Outcome> Accept(SymbolSlot symbol, TickArrived arrived, JournalRecord record)
    {
        if (EpochSteps.EndIfSeriesChanged(symbol) is { } over)
        {
            yield return over;
        }

        if (symbol.EditOrBegin(record.Received) is not { } filter)
        {
            yield return Refused.ForLackOfRoom(symbol, arrived.Source);
            yield break;
        }

        if (filter.Intake.Check(arrived.Tick) is { } refusal)
        {
            yield return new Refused(symbol.Name, refusal, arrived.Source);
            yield break;
        }

        if (ParameterSteps.AdoptInitial(filter, symbol.Settings.Parameters) is { } adopted)
        {
            yield return adopted;
        }

        foreach (var state in filter.Accept(arrived.Tick, arrived.Source, record.Received.Time))
        {
            yield return new StateReached(state) { TickSentAt = SentAt(arrived) };
        }

        if (filter.Intake.BadPrint is { } badPrint)
        {
            yield return new Refused(symbol.Name, badPrint.Why, badPrint.Source);
        }
    }

    public static IEnumerable<Outcome> CloseBar(SymbolSlot symbol, BarClosed closed)
    {
        if (EpochSteps.EndIfSeriesChanged(symbol) is { } over)
        {
            return [over];
        }

        if (symbol.Edit() is not { } filter)
        {
            return [];
        }

        return filter.CloseThrough(closed.End).Select(state => new StateReached(state));
    }

    public static IEnumerable<Outcome> AnnounceSplit(SymbolSlot symbol, SplitAnnounced announced, JournalRecord record)
    {
        var source = record.Received.Source;
        if (symbol.Edit() is not { } filter)
        {
            var unknown = new Refusal(RejectionReasons.UnknownSymbol, "there is no such symbol to split");
            return new Refused(symbol.Name, unknown, source).AndAnswer(announced.Request);
        }

        if (filter.Intake.Announce(announced.Member, announced.Split) is { } refusal)
        {
            return new Refused(symbol.Name, refusal, source).AndAnswer(announced.Request);
        }

        return [new Answered(symbol.Name, new RequestAnswered(announced.Request, filter.Last, Problem: null))];
    }

    public static IEnumerable<Outcome> NoteLoss(SymbolSlot symbol)
    {
        symbol.Edit()?.NoteLoss();
        return [];
    }

    /// <summary>Latency is measured only for live ticks, and only from a record that has a timestamp.</summary>
    private static long? SentAt(TickArrived arrived) =>
        arrived.Tick.History || arrived.SourceTimestamp <= 0 ? null : arrived.SourceTimestamp;
}
