using System.Globalization;
using Prometheus;

namespace RegimeMonitor.Alerts.Metrics;

/// <summary>One symbol's series. A figure that it lacks has no series, since a zero would read as calm.</summary>
internal sealed class SymbolSeries(string symbol, MetricFamilies families)
{
    private readonly Counter.Child[] alertCounters = families.AlertCountersAtZero(symbol);
    private readonly Gauge.Child?[] gauges = new Gauge.Child?[families.Gauges.Length];

    // The cells of the transition matrix, row by row.
    private readonly List<Gauge.Child> transition = [];

    public void Show(SymbolWatch watch)
    {
        var state = watch.Shown;
        for (var i = 0; i < gauges.Length; i++)
        {
            SetGauge(i, state is null ? null : SymbolGauge.All[i].Read(state, watch));
        }

        SetTransition(state?.Transition ?? []);
    }

    public void Remove()
    {
        for (var i = 0; i < gauges.Length; i++)
        {
            SetGauge(i, value: null);
        }

        ResizeTransition(regimes: 0);
        Array.ForEach(alertCounters, counter => counter.Remove());
    }

    private static string Label(int regime) => regime.ToString(CultureInfo.InvariantCulture);

    private void SetGauge(int index, double? value)
    {
        ref var gauge = ref gauges[index];
        if (value is null)
        {
            gauge?.Remove();
            gauge = null;
            return;
        }

        gauge ??= families.Gauges[index].WithLabels(symbol);
        gauge.Set(value.Value);
    }

    private void SetTransition(double[][] rows)
    {
        var regimes = rows.Length;
        if (transition.Count != regimes * regimes)
        {
            ResizeTransition(regimes);
        }

        for (var from = 0; from < regimes; from++)
        {
            for (var to = 0; to < regimes; to++)
            {
                // Anyone can write to the topic, so a row may be too short.
                transition[from * regimes + to].Set(rows[from].ElementAtOrDefault(to));
            }
        }
    }

    private void ResizeTransition(int regimes)
    {
        transition.ForEach(cell => cell.Remove());
        transition.Clear();
        for (var from = 0; from < regimes; from++)
        {
            for (var to = 0; to < regimes; to++)
            {
                transition.Add(families.Transition.WithLabels(symbol, Label(from), Label(to)));
            }
        }
    }
}
