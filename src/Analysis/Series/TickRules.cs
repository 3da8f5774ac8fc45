namespace RegimeMonitor.Analysis.Series;

/// <summary>How one symbol's ticks become returns.</summary>
/// <param name="Calendar">Says which bar a tick belongs to.</param>
/// <param name="PrintLimit">
/// A price that jumps by more than so many standard deviations of the recent bars waits to be confirmed. With null,
/// none waits.
/// </param>
internal sealed record TickRules(BarCalendar Calendar, double? PrintLimit)
{
    public const double UsualPrintLimit = 2;

    /// <summary>Whether a basket's backfill loses rows when too many wait, as in the first release.</summary>
    public bool LimitsBackfill { get; init; }

    public Bar? Bar => Calendar.Bar;
}
