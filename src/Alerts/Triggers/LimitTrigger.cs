using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Alerts.Triggers;

/// <summary>Raises an alert when a symbol's forecast CTE falls below the limit that the desk has set.</summary>
internal sealed class LimitTrigger(AlertRules rules, bool isPastLimit = false)
{
    // A forecast that hovers at the limit must not raise an alert at every return. So it counts as past the limit
    // until it is back within this share of it.
    private const double Rearm = 0.9;

    /// <summary>Whether the forecast has passed the limit, and has not come back.</summary>
    public bool IsPastLimit { get; private set; } = isPastLimit;

    public Alert? Check(RegimeState state)
    {
        // A backfill raises nothing. If it ends past the limit, the first live state raises the alert.
        if (state.History)
        {
            IsPastLimit = false;
            return null;
        }

        if (!state.IsReady)
        {
            return null;
        }

        if (rules.CteLimit is not { } limit)
        {
            IsPastLimit = false;
            return null;
        }

        var wasPastLimit = IsPastLimit;
        var threshold = wasPastLimit ? limit * Rearm : limit;
        IsPastLimit = state.Next.Cte < threshold;
        return IsPastLimit && !wasPastLimit ? Raise(state, state.Next, limit) : null;
    }

    private static Alert Raise(RegimeState state, Forecast next, double limit)
    {
        var cte = Moves.Format(next.Cte);
        return AlertKind.CteLimit.Raise(
            state,
            next.Cte,
            limit,
            $"{state.Symbol} has a forecast {next.Level:0.##%} CTE of {cte}, past its limit of {Moves.Format(limit)}"
        );
    }
}
