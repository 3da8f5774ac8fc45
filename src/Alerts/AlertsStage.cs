using System.Text.Json;
using RegimeMonitor.Alerts.Metrics;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Alerts;

/// <summary>Reads states and previews, publishes alerts, and shows each symbol's figures to Prometheus.</summary>
internal sealed class AlertsStage(BySymbol<AlertRules> rules, SymbolMetrics metrics) : IStage
{
    public bool HasPreviews { get; init; }

    public Topology Topology => HasPreviews ? Topologies.AlertsWithPreviews : Topologies.Alerts;

    public string Settings { get; } = JsonSerializer.Serialize(rules, JsonSerializerOptions.Web);

    public IPipeline Open(Snapshot snapshot) => new AlertsPipeline(snapshot, RulesOf(snapshot), metrics);

    /// <summary>The rules can be large, so the partitions share them wherever they have not changed.</summary>
    private BySymbol<AlertRules> RulesOf(Snapshot snapshot) =>
        snapshot.Settings == Settings
            ? rules
            : JsonSerializer.Deserialize<BySymbol<AlertRules>>(snapshot.Settings, JsonSerializerOptions.Web)!;
}
