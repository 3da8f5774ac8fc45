using RegimeMonitor.Filter.State;

namespace RegimeMonitor.Benchmarks;

/// <summary>Lets a benchmark give ticks straight to a symbol's filter, with no journal in between.</summary>
internal static class DirectTicks
{
    private static readonly RecordSource Nowhere = new("", Partition: -1, Offset: 0);

    /// <summary>The states that the tick completes.</summary>
    public static List<RegimeState> Accept(this SymbolFilter filter, Tick tick) =>
        filter.Accept(tick, Nowhere, arrivedAt: default);
}
