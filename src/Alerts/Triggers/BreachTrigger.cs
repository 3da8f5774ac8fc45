using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Alerts.Triggers;

/// <summary>Raises an alert for each live return that lies beyond the CTE that was forecast for it.</summary>
internal static class BreachTrigger
{
    public static Alert? CheckLower(RegimeState state)
    {
        if (state is not { History: false, IsReady: true, CteBreach: true })
        {
            return null;
        }

        var move = Moves.Format(state.Return);
        var cte = Moves.Format(state.Previous.Cte);
        return AlertKind.CteBreach.Raise(
            state,
            state.Return,
            state.Previous.Cte,
            $"{state.Symbol} moved {move}, below its {state.Next.Level:0.##%} CTE of {cte}"
        );
    }

    public static Alert? CheckUpper(RegimeState state)
    {
        if (state is not { History: false, IsReady: true, UpperCteBreach: true, Previous.Upper: { } upper })
        {
            return null;
        }

        var move = Moves.Format(state.Return);
        var cte = Moves.Format(upper.Cte);
        return AlertKind.UpperCteBreach.Raise(
            state,
            state.Return,
            upper.Cte,
            $"{state.Symbol} moved {move}, above its upper {state.Next.Level:0.##%} CTE of {cte}"
        );
    }
}
