using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>Where a stage that keeps state takes up the inputs of one partition.</summary>
/// <param name="Checkpoint">The checkpoint in force, or null in a new deployment.</param>
/// <param name="Input">The offsets that the input holds.</param>
/// <param name="Sides">The offsets that each side input holds.</param>
/// <param name="Committed">The group's committed offset, or 0 if it has none.</param>
internal sealed record ResumePoint(
    Checkpoint? Checkpoint,
    OffsetRange Input,
    Dictionary<Topic, OffsetRange> Sides,
    long Committed
)
{
    /// <summary>The first offset of the input that the restored state does not include.</summary>
    public long Position => Checkpoint?.Marker.InputOffset ?? Input.Low;

    /// <summary>Whether the input was made anew after the checkpoint, so that its offsets start again.</summary>
    public bool IsInputNew { get; init; }

    public bool IsInputLost => IsInputNew || Position < Input.Low;

    /// <summary>The offset that earlier owners are known to have reached, from the checkpoint or the group.</summary>
    public long Reached
    {
        get
        {
            if (IsInputNew)
            {
                return Input.Low;
            }

            // An offset without a checkpoint, or past the input's end, is left from topics that are gone.
            var isCommittedRelevant = Checkpoint is not null && Committed <= Input.High;
            return isCommittedRelevant ? Math.Max(Committed, Position) : Position;
        }
    }

    /// <summary>The first offset of each side input that the restored state does not include.</summary>
    public Dictionary<Topic, long> SidePositions() => Sides.Keys.ToDictionary(side => side, PositionIn);

    private long PositionIn(Topic side)
    {
        var saved = Checkpoint?.Marker.SideOffsets.GetValueOrDefault(side) ?? 0;
        return Sides[side].ResumeAtOrStart(saved);
    }
}
