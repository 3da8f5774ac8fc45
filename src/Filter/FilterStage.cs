using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter;

/// <summary>Reads the journal, and publishes states, previews, announcements of parameters, and rejections.</summary>
/// <param name="settings">All that its output depends on, beside the journal.</param>
/// <param name="latestWatermark">Tells how far Ingest has come. Without it, only a later tick closes a bar.</param>
internal sealed class FilterStage(FilterSettings settings, Func<Watermark?>? latestWatermark = null) : IStage
{
    public Topology Topology => Topologies.Filter;

    public string Settings { get; } = settings.ToJson();

    /// <summary>Gives a task that completes when the broker can take another slice of a backfill's states.</summary>
    public Func<Task> WaitForRoom { get; init; } = () => Task.CompletedTask;

    public IPipeline Open(Snapshot snapshot) =>
        new FilterPipeline(snapshot, latestWatermark ?? (() => null), WaitForRoom);
}
