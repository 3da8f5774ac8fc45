using RegimeMonitor.Analysis.Forecasting;

namespace RegimeMonitor.Alerts.Metrics;

/// <summary>A gauge that has one series for each symbol.</summary>
/// <param name="Name">Its name in Prometheus.</param>
/// <param name="Help">What it means.</param>
/// <param name="Read">Its value, from the state that is shown and the watch. It is null where there is none.</param>
internal sealed record SymbolGauge(string Name, string Help, Func<RegimeState, SymbolWatch, double?> Read)
{
    public static IReadOnlyList<SymbolGauge> All { get; } =
    [
        OfState("regime_high_probability", "Probability of high volatility at the latest return.", state => state.High),
        OfForecast("regime_next_high_probability", "Probability of high volatility at the next return.", next =>
            next.High
        ),
        OfState("regime_latent_factor", "Expected latent factor at the latest return.", state => state.Latent),
        OfState("regime_latent_threshold", "Value of the latent factor at which high volatility begins.", state =>
            state.Threshold
        ),
        OfForecast("regime_volatility_ratio", "Forecast standard deviation of the next log return.", next =>
            next.Volatility
        ),
        OfForecast("regime_value_at_risk_ratio", "Forecast VaR of the next log return, normally negative.", next =>
            next.ValueAtRisk
        ),
        OfForecast("regime_cte_ratio", "Forecast CTE of the next log return, normally negative.", next => next.Cte),
        OfState("regime_last_state_timestamp_seconds", "Time of the latest return.", state => UnixSeconds(state.Time)),
        OfWatch("regime_feed_stale", "1 while a symbol with a heartbeat is silent.", watch =>
            ZeroOrOne(watch.Feed.IsStale)
        ),
        OfWatch("regime_calibration_forecasts", "Live returns among the last 250 that had a forecast.", watch =>
            watch.Calibration.Forecasts
        ),
        OfWatch("regime_calibration_var_breaches", "Those of them that fell below their VaR.", watch =>
            watch.Calibration.VarBreaches
        ),
        OfWatch("regime_calibration_expected_var_breaches", "How many should have.", watch =>
            watch.Calibration.Level * watch.Calibration.Forecasts
        ),
    ];

    private static SymbolGauge OfState(string name, string help, Func<RegimeState, double?> read) =>
        new(name, help, (state, _) => read(state));

    private static SymbolGauge OfForecast(string name, string help, Func<Forecast, double> read) =>
        OfState(name, help, state => state.Next is null ? null : read(state.Next));

    private static SymbolGauge OfWatch(string name, string help, Func<SymbolWatch, double?> read) =>
        new(name, help, (_, watch) => read(watch));

    private static double UnixSeconds(DateTime time) => (time - DateTime.UnixEpoch).TotalSeconds;

    private static double? ZeroOrOne(bool? flag) => flag is null ? null : Convert.ToDouble(flag.Value);
}
