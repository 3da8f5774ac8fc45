using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Filter.Journal;
using RegimeMonitor.Filter.State;
using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.Filter.Steps;

/// <summary>How a symbol gets its parameters: from the settings, from Recalibrate, or from an operator.</summary>
internal static class ParameterSteps
{
    /// <summary>Gives the parameters of the settings to a symbol that has none, if they suit it.</summary>
    public static ParametersAdopted? AdoptInitial(SymbolFilter filter, FitDocument? initial)
    {
        if (initial is null || filter.States.Parameters is not null)
        {
            return null;
        }

        if (initial.Misfit(filter.Intake.Bar, filter.Intake.Basket) is { } misfit)
        {
            filter.States.WarmingReason = misfit.Detail;
            return null;
        }

        return Adopt(filter, initial, pin: false);
    }

    /// <summary>
    /// Pinned parameters are the operator's choice, and carry over into a new epoch. Fitted ones are dropped, since
    /// they have seen the returns that a backfill replaces.
    /// </summary>
    public static ParametersAdopted? CarryOverPinned(SymbolFilter old, SymbolFilter fresh) =>
        old.SuitsRules && old.States is { IsPinned: true, Parameters: { } pinned }
            ? Adopt(fresh, pinned, pin: true)
            : null;

    /// <summary>Adopts Recalibrate's fit, unless the symbol has moved on since the fit began.</summary>
    public static IEnumerable<Outcome> Consider(SymbolSlot symbol, FitProposed proposal)
    {
        if (symbol.Current is not { } filter || !filter.States.WantsFitThrough(proposal.Through))
        {
            return [];
        }

        if (proposal.Fit.Parameters.Misfit(filter.Intake.Basket) is not null)
        {
            return [];
        }

        var announcement = symbol.Edit()!.States.Adopt(proposal.Fit, proposal.Through.Sequence, pin: false);
        return [new ParametersAdopted(announcement)];
    }

    /// <summary>Lets a warming symbol's states say why Recalibrate has no parameters for it.</summary>
    public static IEnumerable<Outcome> NoteDeclined(SymbolSlot symbol, FitDeclined declined)
    {
        if (symbol.Current is { } filter && filter.States.WantsFitThrough(declined.Through))
        {
            symbol.Edit()!.States.WarmingReason = declined.Reason;
        }

        return [];
    }

    /// <summary>Adopts an operator's parameters. They may come before the symbol's first tick.</summary>
    public static IEnumerable<Outcome> Push(SymbolSlot symbol, ParametersPushed push, JournalRecord record)
    {
        if (EpochSteps.EndIfSeriesChanged(symbol) is { } over)
        {
            yield return over;
        }

        var rules = symbol.Settings.Symbols.For(symbol.Name);
        if (push.Fit.Misfit(rules.Bar, rules.Basket) is { } misfit)
        {
            yield return new Refused(symbol.Name, misfit, record.Received.Source);
        }
        else if (symbol.EditOrBegin(record.Received) is { } filter)
        {
            yield return Adopt(filter, push.Fit, push.Pin);
        }
        else
        {
            yield return Refused.ForLackOfRoom(symbol, record.Received.Source);
        }
    }

    /// <summary>Adopts parameters that did not come from Recalibrate. Only a later fit may replace them.</summary>
    public static ParametersAdopted Adopt(SymbolFilter filter, FitDocument parameters, bool pin) =>
        new(filter.States.Adopt(parameters, asOf: filter.Last.Sequence, pin));
}
