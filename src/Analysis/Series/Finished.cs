using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Series;

/// <summary>A return that no later tick can change, and whether it belongs to a backfill.</summary>
internal readonly record struct Finished(Observation Observation, bool History)
{
    /// <summary>It was suspect in the epoch before a backfill, and the next return may yet heal it.</summary>
    public bool WasSuspect { get; init; }

    public static Finished Of(Tick tick) =>
        new(new Observation(tick.Time, tick.Return!.Value) { Range = tick.Range }, tick.History);
}
