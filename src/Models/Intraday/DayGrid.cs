namespace RegimeMonitor.Models.Intraday;

/// <summary>
/// Divides the day into slots by the exchange's clock, so that the opening keeps its slot when the clocks change.
/// </summary>
/// <param name="Zone">The exchange's time zone.</param>
/// <param name="Step">The length of a slot, which divides a day.</param>
internal sealed record DayGrid(TimeZoneInfo Zone, TimeSpan Step)
{
    // A bar's time is that of its last tick, so neighbouring bars are not exactly one step apart.
    private const double StepsThatSkipABar = 1.5;

    // This is longer than a lunch break or a futures market's pause.
    private static readonly TimeSpan ShortestNight = TimeSpan.FromHours(3);

    /// <summary>The number of slots in a whole day, open or closed.</summary>
    public int Slots => (int)(TimeSpan.TicksPerDay / Step.Ticks);

    /// <summary>What the exchange's clock shows at a time in UTC.</summary>
    public DateTime Local(DateTime time) =>
        TimeZoneInfo.ConvertTimeFromUtc(DateTime.SpecifyKind(time, DateTimeKind.Utc), Zone);

    /// <summary>The slot in which a time in UTC falls.</summary>
    public int SlotOf(DateTime time) => (int)(Local(time).TimeOfDay.Ticks / Step.Ticks);

    /// <summary>Whether the market closed during a gap between returns, as for a night or a weekend.</summary>
    public bool IsBreak(TimeSpan gap) => gap > ShortestNight && gap > 2 * Step;

    /// <summary>Whether at least one bar is missing from a gap between returns.</summary>
    public bool Skips(TimeSpan gap) => gap >= StepsThatSkipABar * Step;
}
