using Prometheus;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Alerts.Metrics;

/// <summary>
/// The Prometheus series of the symbols that this process holds. There is a cap on how many symbols get series of their
/// own, since too many would overwhelm Prometheus.
/// </summary>
internal sealed class SymbolMetrics
{
    /// <summary>The label under which the alerts of symbols past the cap are counted.</summary>
    public const string Overflow = "__overflow__";

    private readonly int maxSymbols;
    private readonly MetricFamilies families;
    private readonly Dictionary<string, SymbolSeries> bySymbol = [];

    // A partition that is being restored shows its symbols from another thread than the loop's.
    private readonly Lock gate = new();

    public SymbolMetrics(IMetricFactory factory, int maxSymbols)
    {
        this.maxSymbols = maxSymbols;
        families = new MetricFamilies(factory);
        families.AlertCountersAtZero(Overflow);
    }

    public void Show(SymbolWatch watch)
    {
        lock (gate)
        {
            FindOrAdd(watch.Symbol)?.Show(watch);
        }
    }

    public void Count(Alert alert)
    {
        lock (gate)
        {
            var label = bySymbol.ContainsKey(alert.Symbol) ? alert.Symbol : Overflow;
            families.Alerts.WithLabels(label, alert.Kind).Inc();
        }
    }

    public void Remove(string symbol)
    {
        lock (gate)
        {
            if (bySymbol.Remove(symbol, out var series))
            {
                series.Remove();
            }
        }
    }

    private SymbolSeries? FindOrAdd(string symbol)
    {
        if (bySymbol.TryGetValue(symbol, out var known))
        {
            return known;
        }

        if (bySymbol.Count >= maxSymbols || symbol == Overflow)
        {
            return null;
        }

        var added = new SymbolSeries(symbol, families);
        bySymbol[symbol] = added;
        return added;
    }
}
