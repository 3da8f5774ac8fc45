using RegimeMonitor.Filter;
using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.EndToEnd.Tests.Recovery;

/// <summary>What was done in a run under faults.</summary>
/// <param name="Market">Its symbols, and what befell them.</param>
/// <param name="Ticks">In the order of sending.</param>
/// <param name="Requests">The backfills and the announced splits.</param>
/// <param name="Saboteur">Knows the faults.</param>
/// <param name="Settings">Filter's settings.</param>
internal sealed record DisturbedRun(
    FaultMarket Market,
    List<Tick> Ticks,
    List<Requests.Placed> Requests,
    Saboteur Saboteur,
    FilterSettings Settings
)
{
    public override string ToString()
    {
        var backfills = Requests.Count(request => request.Entry is BackfillPart);
        var tally = string.Join(", ", Saboteur.Done.CountBy(fault => fault));
        return $"{Ticks.Count} ticks, {backfills} backfills, {Requests.Count - backfills} announced splits, "
            + $"{Saboteur.Done.Count} faults: {tally}";
    }
}
