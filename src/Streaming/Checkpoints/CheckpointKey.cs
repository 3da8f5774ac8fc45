using System.Globalization;

namespace RegimeMonitor.Streaming.Checkpoints;

/// <summary>The key of a checkpoint's record: <c>generation/slot/symbol</c>, or <c>generation/marker</c>.</summary>
/// <param name="Generation">
/// The owner's number among the <see cref="Generations"/>. An owner writes only under its own, so a former owner cannot
/// touch a newer checkpoint.
/// </param>
/// <param name="Slot">
/// 0 or 1. A symbol alternates between them, so compaction never replaces the record that the last marker counts with
/// one that no marker has closed.
/// </param>
/// <param name="Symbol">The symbol, or null in a marker's key.</param>
internal readonly record struct CheckpointKey(long Generation, int Slot, string? Symbol)
{
    /// <summary>The key of the record that a stage writes when it takes a partition over.</summary>
    public const string Claim = "claim";

    public bool IsMarker => Symbol is null;

    public static CheckpointKey MarkerOf(long generation) => new(generation, Slot: 0, Symbol: null);

    /// <summary>Returns null for a claim, and for a key that no checkpoint wrote.</summary>
    public static CheckpointKey? TryParse(string? key)
    {
        // A symbol may hold slashes of its own.
        var parts = key?.Split('/', count: 3);
        if (parts is null || !long.TryParse(parts[0], CultureInfo.InvariantCulture, out var generation))
        {
            return null;
        }

        return parts switch
        {
            [_, "marker"] => MarkerOf(generation),
            [_, "0", var symbol] => new CheckpointKey(generation, Slot: 0, symbol),
            [_, "1", var symbol] => new CheckpointKey(generation, Slot: 1, symbol),
            _ => null,
        };
    }

    public CheckpointKey InOtherSlot() => this with { Slot = 1 - Slot };

    public override string ToString() =>
        IsMarker
            ? string.Create(CultureInfo.InvariantCulture, $"{Generation}/marker")
            : string.Create(CultureInfo.InvariantCulture, $"{Generation}/{Slot}/{Symbol}");
}
