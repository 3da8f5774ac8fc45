using System.Text.Json;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Alerts;

/// <summary>States in; alerts and each symbol's metrics out.</summary>
internal sealed class AlertsStage(BySymbol<AlertRules> rules, SymbolMetrics metrics) : IStage
{
    public static Topology Shape { get; } =
        new("alerts", Topic.States)
        {
            Checkpoints = Topic.AlertsCheckpoints,
            Derived = [Topic.Alerts],
            Side = Topic.Parameters,
        };

    public Topology Topology => Shape;

    public string Settings { get; } = JsonSerializer.Serialize(rules, JsonSerializerOptions.Web);

    public IPipeline Open(Snapshot snapshot) =>
        new AlertsPipeline(
            snapshot,
            JsonSerializer.Deserialize<BySymbol<AlertRules>>(snapshot.Settings, JsonSerializerOptions.Web)!,
            metrics
        );
}
