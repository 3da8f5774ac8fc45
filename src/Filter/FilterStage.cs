using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter;

/// <summary>Reads the journal, and publishes states, announcements of parameters, and rejections.</summary>
/// <param name="settings">All that its output depends on, beside the journal.</param>
/// <param name="latestWatermark">Tells how far Ingest has come. Without it, only a later tick closes a bar.</param>
internal sealed class FilterStage(FilterSettings settings, Func<Watermark?>? latestWatermark = null) : IStage
{
    public Topology Topology => Topologies.Filter;

    public string Settings { get; } = settings.ToJson();

    public IPipeline Open(Snapshot snapshot) => new FilterPipeline(snapshot, latestWatermark ?? (() => null));
}
