using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Series;

/// <summary>A return that no later tick can change, and whether it belongs to a backfill.</summary>
internal readonly record struct Finished(Observation Observation, bool History)
{
    public static Finished Of(Tick tick) =>
        new(new Observation(tick.Time, tick.Return!.Value) { Range = tick.Range }, tick.History);
}
