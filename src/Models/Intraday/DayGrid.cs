namespace RegimeMonitor.Models.Intraday;

/// <summary>Divides the day into slots by the exchange's clock, so that the opening keeps its slot when the clocks change.</summary>
internal sealed record DayGrid(TimeZoneInfo Zone, TimeSpan Step)
{
    // Longer than a lunch break or a futures market's pause.
    private static readonly TimeSpan ShortestNight = TimeSpan.FromHours(3);

    public int Slots => (int)(TimeSpan.TicksPerDay / Step.Ticks);

    public DateTime Local(DateTime time) =>
        TimeZoneInfo.ConvertTimeFromUtc(DateTime.SpecifyKind(time, DateTimeKind.Utc), Zone);

    public int SlotOf(DateTime time) => (int)(Local(time).TimeOfDay.Ticks / Step.Ticks);

    public bool IsBreak(TimeSpan gap) => gap > ShortestNight && gap > 2 * Step;

    /// <summary>A bar's time is that of its last tick, so neighbours are not exactly a step apart.</summary>
    public bool Skips(TimeSpan gap) => gap >= 1.5 * Step;
}
