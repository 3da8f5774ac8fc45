using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter;

/// <summary>The journal in; states, adoptions and rejections out.</summary>
internal sealed class FilterStage(FilterSettings settings) : IStage
{
    public static Topology Shape { get; } = new("filter", Topic.Journal)
    {
        Checkpoints = Topic.FilterCheckpoints,
        Derived = [Topic.States, Topic.Parameters, Topic.Rejected],
    };

    public Topology Topology => Shape;

    public string Settings { get; } = settings.ToJson();

    public IPipeline Open(Snapshot snapshot) => new FilterPipeline(snapshot);
}
