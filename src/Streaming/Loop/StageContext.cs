using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>What all the partitions of a running stage share.</summary>
internal sealed record StageContext(
    IStage Stage,
    Cluster Cluster,
    Publisher Publisher,
    StageMetrics Metrics,
    ILogger Logger
)
{
    public Topology Topology { get; } = Stage.Topology;

    public string Settings { get; } = Stage.Settings;

    public string Group => Cluster.Topics.Group(Topology.Name);

    public string InputName { get; } = Stage.Topology.InputName ?? Cluster.Topics[Stage.Topology.Input];
}
