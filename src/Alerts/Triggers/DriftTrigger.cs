using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Models.Backtesting;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Alerts.Triggers;

/// <summary>
/// Raises an alert when a symbol's breaches of its VaR reach the red zone of the Basel traffic light. It raises no
/// other until they have been back in the green zone.
/// </summary>
internal sealed class DriftTrigger(Calibration calibration, bool isDrifting = false)
{
    public Calibration Calibration => calibration;

    /// <summary>Whether drift was raised, and the calibration has not been green since.</summary>
    public bool IsDrifting { get; private set; } = isDrifting;

    public Alert? Check(RegimeState state)
    {
        calibration.Add(state);
        if (IsDrifting && calibration.Zone == Zone.Green)
        {
            IsDrifting = false;
        }

        var isLiveBreach = state is { History: false, IsReady: true, VarBreach: true };
        if (IsDrifting || !isLiveBreach || calibration.Zone != Zone.Red)
        {
            return null;
        }

        IsDrifting = true;
        return Raise(state);
    }

    private Alert Raise(RegimeState state)
    {
        var level = calibration.Level;
        var breaches = calibration.VarBreaches;
        var forecasts = calibration.Forecasts;
        var expected = level * forecasts;
        return AlertKind.ModelDrift.Raise(
            state,
            breaches,
            TrafficLight.FewestIn(Zone.Red, Calibration.Length, level),
            $"{state.Symbol} has breached its {level:0.##%} VaR {breaches} times in {forecasts} returns, where {expected:0.#} were expected, so its model understates the risk"
        );
    }
}
