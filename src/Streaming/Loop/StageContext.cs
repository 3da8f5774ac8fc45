using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Health;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>What all the partitions of a running stage share.</summary>
internal sealed record StageContext(
    IStage Stage,
    Cluster Cluster,
    Publisher Publisher,
    StageMetrics Metrics,
    TimeProvider Clock,
    ILogger Logger
)
{
    public Topology Topology { get; } = Stage.Topology;

    public string Settings { get; } = Stage.Settings;

    /// <summary>The settings as a checkpoint holds them.</summary>
    public byte[] EncodedSettings { get; } = CommonState.EncodeSettings(Stage.Settings);

    /// <summary>The name of the stage's consumer group.</summary>
    public string Group => Cluster.Topics.Group(Topology.Name);

    /// <summary>The name of the topic that the stage reads.</summary>
    public string InputName { get; } = Cluster.Topics.InputOf(Stage.Topology);

    /// <inheritdoc cref="Readiness.Set"/>
    public void Report(Concern concern, string? obstacle) => Metrics.Readiness.Set(InputName, concern, obstacle);
}
