using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Filter.Journal;
using RegimeMonitor.Filter.State;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.Filter.Steps;

/// <summary>
/// How a symbol gets a new history while its feed runs. The pieces are gathered, the last one begins a new epoch, and
/// the states then go out in slices. So the change is whole or not at all, whenever the sender stops.
/// </summary>
internal static class BackfillSteps
{
    private static readonly Refusal Interrupted = new(
        RejectionReasons.Malformed,
        "a piece of the backfill is missing, as when another one of the symbol or a reset comes between. Run it again"
    );

    public static IEnumerable<Outcome> Gather(SymbolSlot symbol, BackfillPart part, JournalRecord record)
    {
        IEnumerable<Outcome> ended = EpochSteps.EndIfSeriesChanged(symbol) is { } over ? [over] : [];
        return ended.Concat(Stage(symbol, part, record));
    }

    public static IEnumerable<Outcome> Continue(SymbolSlot symbol) =>
        symbol.Current?.Backlog is null ? [] : PublishSlice(symbol.Edit()!);

    private static IEnumerable<Outcome> Stage(SymbolSlot symbol, BackfillPart part, JournalRecord record)
    {
        var source = record.Received.Source;
        var isNew = symbol.Current is null;
        if (symbol.EditOrBegin(record.Received) is not { } filter)
        {
            return RefuseOnce(part, Refused.ForLackOfRoom(symbol, source));
        }

        if (part.Index == 0)
        {
            filter.Staged = new StagedHistory(part.Request);
        }

        if (filter.Staged is not { } staged || !staged.IsContinuedBy(part))
        {
            return RefuseOnce(part, new Refused(symbol.Name, Interrupted, source));
        }

        staged.Add(part, record.Received.Time);
        if (part.Ending is null)
        {
            return [];
        }

        filter.Staged = null;
        if (Misfit(part.Ending, filter.Intake) is { } misfit)
        {
            return RefuseOnce(part, new Refused(symbol.Name, misfit, source));
        }

        var history = JoinToFeed(filter, staged.Returns, part.Ending);
        var backlog = new Backlog(part.Request, history.Count, history);
        return isNew ? Start(symbol, filter, backlog) : Replace(symbol, filter, backlog, record);
    }

    /// <summary>A backfill is refused at its last piece, so that its many pieces give one rejection.</summary>
    private static Outcome[] RefuseOnce(BackfillPart part, Refused refused) =>
        part.Ending is null ? [] : refused.AndAnswer(part.Request);

    /// <summary>The returns that were sent, and then those that the feed has given since.</summary>
    private static List<Finished> JoinToFeed(SymbolFilter filter, List<Observation> sent, BackfillEnding ending)
    {
        Observation[] recent = [.. filter.States.Recent, .. filter.Backlog?.Returns ?? []];
        var returns = filter.Intake.Follow(sent, ending.Ends, recent);
        var history = returns.ConvertAll(one => new Finished(one, History: true));

        // A suspect return stays so if it is still the last, or the next could not heal it.
        var endedWithSuspect = filter.Backlog is null && filter.States.MayHeal;
        if (endedWithSuspect && returns is [.., var last] && last.Equals(recent[^1]))
        {
            history[^1] = history[^1] with { WasSuspect = true };
        }

        return history;
    }

    /// <summary>The settings may have changed since the command read them.</summary>
    private static Refusal? Misfit(BackfillEnding ending, TickIntake intake)
    {
        if (ending.Bar != intake.Bar)
        {
            return new Refusal(RejectionReasons.WrongBar, "the backfill was made for other bars. Run it again");
        }

        return Basket.HaveSameColumns(ending.Basket, intake.Basket)
            ? null
            : new Refusal(RejectionReasons.WrongBasket, "the backfill was made for other members. Run it again");
    }

    private static List<Outcome> Replace(SymbolSlot symbol, SymbolFilter old, Backlog backlog, JournalRecord record)
    {
        List<Outcome> outcomes = [EpochSteps.End(symbol, old)];
        var fresh = symbol.BeginAfter(old, record.Received);
        if (ParameterSteps.CarryOverPinned(old, fresh) is { } pinned)
        {
            outcomes.Add(pinned);
        }

        return [.. outcomes, .. Start(symbol, fresh, backlog)];
    }

    private static List<Outcome> Start(SymbolSlot symbol, SymbolFilter filter, Backlog backlog)
    {
        filter.Backlog = backlog;
        var initial = ParameterSteps.AdoptInitial(filter, symbol.Settings.Parameters);
        filter.States.ExpectHistory(backlog.HistoryLength);
        return initial is null ? PublishSlice(filter) : [initial, .. PublishSlice(filter)];
    }

    private static List<Outcome> PublishSlice(SymbolFilter filter)
    {
        var backlog = filter.Backlog!;
        List<Outcome> outcomes = [.. backlog.TakeSlice().Select(one => new StateReached(filter.States.Next(one)))];
        if (backlog.IsEmpty)
        {
            filter.Backlog = null;
            var lastOfHistory = filter.Last with { Sequence = backlog.HistoryLength };
            outcomes.Add(
                new Answered(filter.Symbol, new RequestAnswered(backlog.Request, lastOfHistory, Problem: null))
            );
        }

        return outcomes;
    }
}
