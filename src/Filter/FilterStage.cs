using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter;

/// <summary>The journal in; states, adoptions and rejections out.</summary>
/// <param name="settings">What its output depends on.</param>
/// <param name="watermark">How far Ingest has come, where bars are to be closed by the clock.</param>
internal sealed class FilterStage(FilterSettings settings, Func<Watermark?>? watermark = null) : IStage
{
    public Topology Topology => Topologies.Filter;

    public string Settings { get; } = settings.ToJson();

    public IPipeline Open(Snapshot snapshot) => new FilterPipeline(snapshot, watermark);
}
