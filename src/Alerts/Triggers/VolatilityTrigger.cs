using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Alerts.Triggers;

/// <summary>Raises an alert when a symbol enters high volatility, and another when it leaves.</summary>
internal sealed class VolatilityTrigger(AlertRules rules, bool isVolatile = false)
{
    /// <summary>Whether an entry was raised, and no exit since.</summary>
    public bool IsVolatile { get; private set; } = isVolatile;

    public Alert? Check(RegimeState state)
    {
        // History raises nothing. If ticks of history end in a storm, the first live state raises the entry.
        if (state.History)
        {
            IsVolatile = false;
            return null;
        }

        if (!state.IsReady)
        {
            return null;
        }

        // A storm that the command backfill has brought in with the history is no news.
        IsVolatile = IsVolatile || state.PriorHigh >= rules.EntryProbability;

        var high = state.High.Value;
        if (!IsVolatile && high >= rules.EntryProbability)
        {
            IsVolatile = true;
            return AlertKind.Entry.Raise(
                state,
                high,
                rules.EntryProbability,
                $"{state.Symbol} has entered high volatility, with a probability of {high:0.0%}"
            );
        }

        if (IsVolatile && high <= rules.ExitProbability)
        {
            IsVolatile = false;
            return AlertKind.Exit.Raise(
                state,
                high,
                rules.ExitProbability,
                $"{state.Symbol} has left high volatility, whose probability is down to {high:0.0%}"
            );
        }

        return null;
    }
}
