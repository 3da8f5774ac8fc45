using System.Text.Json;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Alerts;

/// <summary>States in; alerts and each symbol's metrics out.</summary>
internal sealed class AlertsStage(BySymbol<AlertRules> rules, SymbolMetrics metrics) : IStage
{
    public Topology Topology => Topologies.Alerts;

    public string Settings { get; } = JsonSerializer.Serialize(rules, JsonSerializerOptions.Web);

    public IPipeline Open(Snapshot snapshot) =>
        new AlertsPipeline(
            snapshot,
            JsonSerializer.Deserialize<BySymbol<AlertRules>>(snapshot.Settings, JsonSerializerOptions.Web)!,
            metrics
        );
}
