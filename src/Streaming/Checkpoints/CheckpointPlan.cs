namespace RegimeMonitor.Streaming.Checkpoints;

/// <summary>The records of one checkpoint. A part is written only once those before it are acknowledged.</summary>
/// <param name="Symbols">The symbols that have changed.</param>
/// <param name="Marker">The record that closes the checkpoint.</param>
/// <param name="Obsolete">The keys to tombstone, in order.</param>
internal sealed record CheckpointPlan(
    List<(CheckpointKey Key, byte[] Value)> Symbols,
    (CheckpointKey Key, byte[] Value) Marker,
    List<CheckpointKey> Obsolete
);
