using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Filter.State;

namespace RegimeMonitor.Filter.Previews;

/// <summary>
/// Decides which of one symbol's previews are worth publishing. It only reads the symbol, and is not stored: after a
/// restart a preview may be published again, but none that crosses a limit is missed.
/// </summary>
internal sealed class SymbolPreviews(SymbolFilter filter, PreviewRules rules)
{
    private Looked looked = new(default, Parameters: null);
    private Limits crossed;

    // The returns between these have been tried against the limits, in the bar and under the parameters of `looked`.
    private double lowestTried;
    private double highestTried;

    private (Looked Under, double Return)? lastShown;

    // A price that jumped counts if it came by this time.
    private DateTime cutoff;

    [Flags]
    private enum Limits
    {
        None = 0,
        Cte = 1,
        UpperCte = 2,
        Entry = 4,
    }

    public SymbolFilter Filter => filter;

    /// <summary>The earliest time for its next ordinary preview.</summary>
    public DateTime DueAt { get; private set; }

    /// <summary>Whether it waits for that time.</summary>
    public bool IsQueued { get; set; }

    /// <summary>There is none to show while its sequence waits for a backfill to go out.</summary>
    private OpenBar? OpenBar => filter.Backlog is null ? filter.Intake.Peek(cutoff) : null;

    /// <summary>From now on, a price that jumped by this time has waited long enough.</summary>
    public void StopWaitingUpTo(DateTime time) => cutoff = time;

    /// <summary>A preview, if the open bar is past a limit that it has not been shown past.</summary>
    public RegimeState? ShowIfCrossing(DateTime now)
    {
        CatchUp();
        if (OpenBar is not { } bar || !MayCross(bar.SoFar.Return))
        {
            return null;
        }

        lowestTried = Math.Min(lowestTried, bar.SoFar.Return);
        highestTried = Math.Max(highestTried, bar.SoFar.Return);
        var passed = LimitsPassedBy(filter.States.Preview(bar, withForecast: false));
        return (passed & ~crossed) == Limits.None ? null : Show(bar, now);
    }

    /// <summary>A preview, unless it would say the same as the last.</summary>
    public RegimeState? ShowIfChanged(DateTime now)
    {
        CatchUp();
        return OpenBar is { } bar && lastShown != (looked, bar.SoFar.Return) ? Show(bar, now) : null;
    }

    /// <summary>Starts afresh if a bar has closed, or the parameters have changed.</summary>
    private void CatchUp()
    {
        var present = new Looked(filter.Last, filter.States.Parameters?.Version);
        if (present != looked)
        {
            crossed = present.Last == looked.Last ? crossed : Limits.None;
            lowestTried = double.PositiveInfinity;
            highestTried = double.NegativeInfinity;
            looked = present;
        }
    }

    /// <summary>
    /// Only a new low or high of the bar can pass a limit, which spares most ticks the model. That is not so for a
    /// basket, whose members can move while their sum stands still, nor where some returns would heal the last.
    /// </summary>
    private bool MayCross(double value)
    {
        var isNewExtreme = value < lowestTried || value > highestTried;
        var isAlwaysTried = filter.Intake.Basket is not null || filter.States.MayHeal;
        return looked.Parameters is not null && (isNewExtreme || isAlwaysTried);
    }

    private RegimeState Show(OpenBar bar, DateTime now)
    {
        var preview = filter.States.Preview(bar, withForecast: true);
        crossed |= LimitsPassedBy(preview);
        lastShown = (looked, bar.SoFar.Return);
        DueAt = now + rules.Every;
        return preview;
    }

    private Limits LimitsPassedBy(RegimeState preview)
    {
        var passed = Limits.None;
        passed |= preview.CteBreach == true ? Limits.Cte : Limits.None;
        passed |= preview.UpperCteBreach == true ? Limits.UpperCte : Limits.None;
        passed |= preview.High >= rules.EntryProbability && !preview.Healed ? Limits.Entry : Limits.None;
        return passed;
    }

    /// <summary>What a preview depends on, beside the open bar: the last state, and the parameters' version.</summary>
    private readonly record struct Looked(StateId Last, string? Parameters);
}
