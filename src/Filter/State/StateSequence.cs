using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Filter.State;

/// <summary>Numbers one symbol's returns, and gives them their figures under the parameters in force.</summary>
/// <param name="symbol">The name that its states carry.</param>
/// <param name="last">The state before its first one.</param>
/// <param name="rules">The rules of the symbol's epoch.</param>
internal sealed class StateSequence(string symbol, StateId last, FilterRules rules)
{
    // New parameters are run over these returns, so that they begin with a settled filter.
    private ReturnWindow recent = new();
    private bool lastWasHistory;

    private Forecaster? forecaster;
    private bool followsGap;

    // While there is no forecaster, this is the last return if it was suspect before a backfill.
    private double? inheritedSuspect;

    // The epoch began with a backfill, and no live state has had figures since.
    private bool followsBackfill;

    // The sequence up to which the parameters in force have seen the returns.
    private long parametersAsOf;

    public StateId Last { get; private set; } = last;

    public FitDocument? Parameters => forecaster?.Parameters;

    /// <summary>Whether an operator has fixed the parameters, so that no fit replaces them.</summary>
    public bool IsPinned { get; private set; }

    /// <summary>What its states say while it has no parameters.</summary>
    public string WarmingReason { get; set; } = "waiting for enough returns and a first fit";

    /// <summary>The latest returns, oldest first. A healed pair is one of them.</summary>
    public Observation[] Recent => recent.ToArray();

    /// <summary>Whether the last return is a suspect one, which the next may heal.</summary>
    public bool MayHeal => forecaster?.MayHeal ?? inheritedSuspect is not null;

    public Mark Here => new(Last, lastWasHistory, Parameters, forecaster?.Published, parametersAsOf, IsPinned);

    private StateId NextId => Last with { Sequence = Last.Sequence + 1 };

    public static StateSequence Read(BinaryReader reader, string symbol, StateId last, FilterRules rules, int format)
    {
        var sequence = new StateSequence(symbol, last, rules)
        {
            IsPinned = reader.ReadBoolean(),
            WarmingReason = reader.ReadString(),
            followsGap = reader.ReadBoolean(),
            parametersAsOf = reader.ReadInt64(),
            recent = ReturnWindow.Read(reader),
            lastWasHistory = reader.ReadBoolean(),
            followsBackfill = format > 1 && reader.ReadBoolean(),
        };

        var hasParameters = reader.ReadBoolean();
        if (hasParameters)
        {
            sequence.forecaster = new Forecaster(FitDocument.Read(reader), rules);
            sequence.forecaster.Restore(reader, format);
        }
        else if (format > 1 && reader.ReadBoolean())
        {
            sequence.inheritedSuspect = reader.ReadDouble();
        }

        return sequence;
    }

    /// <summary>Takes in a return, and gives its state.</summary>
    public RegimeState Next(Finished finished)
    {
        var id = NextId;
        var bare = WithoutFigures(id, finished);
        if (followsGap)
        {
            bare = bare with { Gap = true };
        }

        var state = forecaster?.Complete(WithPriorHigh(bare)) ?? WhileWarming(bare, finished.WasSuspect);

        // These two move together, after the step that may throw, since GoBackTo counts returns by their numbers.
        Last = id;
        recent.AddOrHeal(finished.Observation, state.Healed, Forecaster.Memory);
        lastWasHistory = finished.History;
        followsGap = false;
        followsBackfill = followsBackfill && state is not { IsReady: true, History: false };
        return state;
    }

    /// <summary>The state that the open bar would have if it closed now. Nothing is taken in.</summary>
    /// <param name="bar">The open bar.</param>
    /// <param name="withForecast">False leaves out the forecast of the next return, which is the slowest part.</param>
    public RegimeState Preview(OpenBar bar, bool withForecast)
    {
        var bare = WithoutFigures(NextId, new Finished(bar.SoFar, History: false));
        var state = forecaster?.Try(WithPriorHigh(bare), withForecast) ?? bare with { Reason = WarmingReason };
        return state with { Status = RegimeState.Open, ClosesAt = bar.ClosesAt, Gap = followsGap };
    }

    /// <summary>Whether a fit on a window that ends at this state would be news, and may be adopted.</summary>
    public bool WantsFitThrough(StateId end) =>
        !IsPinned && end.Epoch == Last.Epoch && end.Sequence > parametersAsOf && end.Sequence <= Last.Sequence;

    /// <summary>
    /// Says that so many returns of a backfill are to come. A fit of only their first years is passed over, since it
    /// would judge the live returns until the next fit came.
    /// </summary>
    public void ExpectHistory(int length)
    {
        parametersAsOf = length - 1;
        followsBackfill = true;
    }

    /// <summary>Puts parameters in force from the next return on, and gives the announcement.</summary>
    /// <param name="parameters">The new parameters.</param>
    /// <param name="asOf">A later fit is wanted only if its window ends after this sequence.</param>
    /// <param name="pin">Whether they stay until an operator replaces them.</param>
    public FitDocument Adopt(FitDocument parameters, long asOf, bool pin)
    {
        var replacement = new Forecaster(parameters, rules);
        var latest = RunOverRecent(replacement);

        forecaster = replacement;
        parametersAsOf = asOf;
        IsPinned = pin;
        return parameters with
        {
            Symbol = symbol,
            Epoch = Last.Epoch,
            FromSequence = Last.Sequence + 1,
            Pinned = pin,
            State = latest,
        };
    }

    /// <summary>Forgets the returns and the parameters that came after the mark.</summary>
    public void GoBackTo(Mark mark)
    {
        var kept = recent.ToArray().SkipLast((int)(Last.Sequence - mark.Last.Sequence)).ToArray();
        recent = new ReturnWindow();
        Array.ForEach(kept, observation => recent.Add(observation, Forecaster.Memory));

        Last = mark.Last;
        lastWasHistory = mark.LastWasHistory;
        parametersAsOf = mark.ParametersAsOf;
        IsPinned = mark.IsPinned;
        inheritedSuspect = null;

        // A filter cannot take a return back, so a new one is run over those that stay.
        forecaster = mark.Parameters is null ? null : new Forecaster(mark.Parameters, rules);
        forecaster?.RunOver(kept);
        forecaster?.Published = mark.Published;
    }

    public void NoteGap() => followsGap = true;

    /// <summary>Takes in a state that has been published already, so that the next one follows it.</summary>
    public void ContinueAfter(RegimeState published)
    {
        Last = published.Id with { Sequence = published.Sequence - 1 };
        Next(new Finished(published.ToObservation(rules.Basket), published.History));
        forecaster?.Published = published.Next?.Risk;
    }

    /// <summary>Writes everything but <see cref="Last"/>, which comes earlier in the format.</summary>
    public void Write(BinaryWriter writer)
    {
        writer.Write(IsPinned);
        writer.Write(WarmingReason);
        writer.Write(followsGap);
        writer.Write(parametersAsOf);
        recent.Write(writer);
        writer.Write(lastWasHistory);
        writer.Write(followsBackfill);

        writer.Write(forecaster is not null);
        if (forecaster is not null)
        {
            writer.WriteArray<byte>(forecaster.EncodedParameters);
            forecaster.Write(writer);
            return;
        }

        writer.Write(inheritedSuspect is not null);
        if (inheritedSuspect is { } suspect)
        {
            writer.Write(suspect);
        }
    }

    private RegimeState WithoutFigures(StateId id, Finished finished) =>
        Forecaster.Begin(symbol, id, finished, rules.Bar, rules.Basket);

    /// <summary>Without parameters no return is found suspect, but one from before a backfill can be healed.</summary>
    private RegimeState WhileWarming(RegimeState state, bool wasSuspect)
    {
        if (inheritedSuspect is { } suspect && BadPrints.TakesBack(suspect, state.Return))
        {
            state = state with { Healed = true, NetReturn = suspect + state.Return };
        }

        inheritedSuspect = wasSuspect ? state.Return : null;
        return state with { Reason = WarmingReason, Suspect = wasSuspect };
    }

    /// <summary>A history has no figures until it is fitted, so only this can tell that it ended in a storm.</summary>
    private RegimeState WithPriorHigh(RegimeState state) =>
        followsBackfill && !state.History ? state with { PriorHigh = forecaster!.NextHigh } : state;

    /// <summary>Gives the state of the latest return as the new forecaster sees it, if there is a return.</summary>
    private RegimeState? RunOverRecent(Forecaster replacement)
    {
        if (recent.ToArray() is not [.. var earlier, var latest])
        {
            return null;
        }

        replacement.RunOver(earlier);
        var state = WithoutFigures(Last, new Finished(latest, lastWasHistory)) with { Suspect = MayHeal };
        return replacement.TakeOver(state, forecaster);
    }

    /// <summary>All that <see cref="GoBackTo"/> needs. It is cheap enough to take before every tick.</summary>
    internal readonly record struct Mark(
        StateId Last,
        bool LastWasHistory,
        FitDocument? Parameters,
        RiskFigures? Published,
        long ParametersAsOf,
        bool IsPinned
    );
}
