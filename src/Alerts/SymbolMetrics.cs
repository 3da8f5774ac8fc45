using System.Globalization;
using Prometheus;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Alerts;

/// <summary>The Prometheus series of each symbol that this process holds, up to a cap.</summary>
internal sealed class SymbolMetrics
{
    /// <summary>The label under which the alerts of symbols past the cap are counted.</summary>
    public const string Overflow = "__overflow__";

    private readonly int maxSymbols;
    private readonly (Gauge Gauge, Func<RegimeState, SymbolWatch, double?> Read)[] gauges;
    private readonly Gauge transition;
    private readonly Counter alerts;
    private readonly Dictionary<string, Series> bySymbol = [];
    private readonly Lock gate = new();

    public SymbolMetrics(IMetricFactory factory, int maxSymbols)
    {
        this.maxSymbols = maxSymbols;
        Gauge Create(string name, string help) => factory.CreateGauge(name, help, ["symbol"]);
        gauges =
        [
            (Create("regime_high_probability", "Probability of high volatility at the latest return."), (state, _) =>
                state.High
            ),
            (Create("regime_next_high_probability", "Probability of high volatility at the next return."), (state, _) =>
                state.Next?.High
            ),
            (Create("regime_latent_factor", "Expected latent factor at the latest return."), (state, _) =>
                state.Latent
            ),
            (
                Create("regime_latent_threshold", "Value of the latent factor at which high volatility begins."),
                (state, _) => state.Threshold
            ),
            (Create("regime_volatility_ratio", "Forecast standard deviation of the next log return."), (state, _) =>
                state.Next?.Volatility
            ),
            (
                Create("regime_value_at_risk_ratio", "Forecast VaR of the next log return, normally negative."),
                (state, _) => state.Next?.ValueAtRisk
            ),
            (Create("regime_cte_ratio", "Forecast CTE of the next log return, normally negative."), (state, _) =>
                state.Next?.Cte
            ),
            (Create("regime_last_state_timestamp_seconds", "Time of the latest return."), (state, _) =>
                (state.Time - DateTime.UnixEpoch).TotalSeconds
            ),
            (Create("regime_feed_stale", "1 while a symbol with a heartbeat is silent."), (_, watch) =>
                watch.Feed.IsStale switch
                {
                    null => null,
                    true => 1,
                    false => 0,
                }
            ),
            (
                Create("regime_calibration_forecasts", "Live returns among the last 250 that had a forecast."),
                (_, watch) => watch.Calibration.Forecasts
            ),
            (Create("regime_calibration_var_breaches", "Those of them that fell below their VaR."), (_, watch) =>
                watch.Calibration.VarBreaches
            ),
            (Create("regime_calibration_expected_var_breaches", "How many should have."), (_, watch) =>
                watch.Calibration.Level * watch.Calibration.Forecasts
            ),
        ];
        transition = factory.CreateGauge(
            "regime_transition_probability",
            "Probability of the next regime, given this one.",
            ["symbol", "from", "to"]
        );
        alerts = factory.CreateCounter("regime_alerts_total", "Alerts that were published.", ["symbol", "kind"]);
        CountersAtZero(Overflow);
    }

    public void Show(string symbol, SymbolWatch? watch)
    {
        var state = watch?.Shown;
        lock (gate)
        {
            if (!bySymbol.TryGetValue(symbol, out var series))
            {
                if (bySymbol.Count >= maxSymbols || symbol == Overflow)
                {
                    return;
                }

                series = bySymbol[symbol] = new Series(new Gauge.Child?[gauges.Length], CountersAtZero(symbol));
            }

            for (var i = 0; i < gauges.Length; i++)
            {
                // A warming symbol has no figures, and a zero would read as calm.
                if ((state is null ? null : gauges[i].Read(state, watch!)) is { } value)
                {
                    (series.Gauges[i] ??= gauges[i].Gauge.WithLabels(symbol)).Set(value);
                }
                else
                {
                    series.Gauges[i]?.Remove();
                    series.Gauges[i] = null;
                }
            }

            ShowTransition(symbol, series, state?.Transition ?? []);
        }
    }

    public void Count(Alert alert)
    {
        lock (gate)
        {
            alerts.WithLabels(bySymbol.ContainsKey(alert.Symbol) ? alert.Symbol : Overflow, alert.Kind).Inc();
        }
    }

    public void Remove(string symbol)
    {
        lock (gate)
        {
            if (bySymbol.TryGetValue(symbol, out var series))
            {
                Show(symbol, null);
                series.Counters.ForEach(counter => counter.Remove());
                bySymbol.Remove(symbol);
            }
        }
    }

    /// <summary><c>increase()</c> misses the step from no series to 1.</summary>
    private List<Counter.Child> CountersAtZero(string symbol) =>
        [.. AlertKind.All.Select(kind => alerts.WithLabels(symbol, kind.Name))];

    private void ShowTransition(string symbol, Series series, double[][] rows)
    {
        var regimes = rows.Length;
        if (series.Transition.Count != regimes * regimes)
        {
            series.Transition.ForEach(cell => cell.Remove());
            series.Transition.Clear();
            series.Transition.AddRange(
                Enumerable
                    .Range(0, regimes * regimes)
                    .Select(cell =>
                        transition.WithLabels(
                            symbol,
                            (cell / regimes).ToString(CultureInfo.InvariantCulture),
                            (cell % regimes).ToString(CultureInfo.InvariantCulture)
                        )
                    )
            );
        }

        for (var cell = 0; cell < series.Transition.Count; cell++)
        {
            series.Transition[cell].Set(rows[cell / regimes].ElementAtOrDefault(cell % regimes));
        }
    }

    private sealed record Series(Gauge.Child?[] Gauges, List<Counter.Child> Counters)
    {
        public List<Gauge.Child> Transition { get; } = [];
    }
}
