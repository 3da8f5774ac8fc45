using Prometheus;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Alerts.Metrics;

/// <summary>The metrics that are labelled by symbol, as they are registered with Prometheus.</summary>
internal sealed class MetricFamilies(IMetricFactory factory)
{
    /// <summary>One for each of <see cref="SymbolGauge.All"/>, in that order.</summary>
    public Gauge[] Gauges { get; } =
    [.. SymbolGauge.All.Select(gauge => factory.CreateGauge(gauge.Name, gauge.Help, ["symbol"]))];

    public Gauge Transition { get; } =
        factory.CreateGauge(
            "regime_transition_probability",
            "Probability of the next regime, given this one.",
            ["symbol", "from", "to"]
        );

    public Counter Alerts { get; } =
        factory.CreateCounter("regime_alerts_total", "Alerts that were published.", ["symbol", "kind"]);

    /// <summary>The counters exist before any alert, since <c>increase()</c> misses a step from nothing to 1.</summary>
    public Counter.Child[] AlertCountersAtZero(string symbol) =>
        [.. AlertKind.All.Select(kind => Alerts.WithLabels(symbol, kind.Name))];
}
