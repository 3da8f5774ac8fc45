using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Checkpoints;

/// <summary>A partition's stored state, with the marker that says where in the topics it was taken.</summary>
internal sealed record Checkpoint(Marker Marker, Snapshot Snapshot)
{
    /// <summary>Whether its records are known to have been copied to their topic from another.</summary>
    public bool WasCopied { get; init; }
}
