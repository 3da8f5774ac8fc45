namespace RegimeMonitor.Analysis.Series;

/// <summary>Says which bar a time belongs to. With no bar, each time stands alone.</summary>
/// <param name="bar">The length of the bars.</param>
/// <param name="hours">The exchange's clock and, for session bars, its sessions.</param>
internal sealed class BarCalendar(Bar? bar, TradingHours hours)
{
    // A tick at the closing time belongs to the session that it closes, so that bar ends this much later.
    private static readonly TimeSpan Instant = TimeSpan.FromTicks(1);

    private readonly TimeZoneInfo zone = hours.Clock;

    public Bar? Bar => bar;

    private bool FollowsSessions => bar is { IsSession: true };

    /// <summary>The first later moment that belongs to another bar. With no bar, it is the time itself.</summary>
    public DateTime EndOf(DateTime time) =>
        bar switch
        {
            null => time,
            { IsSession: true } => hours.DayClosingAt(time) + Instant,
            { Length: var length } => EndByClock(time, length),
        };

    /// <summary>The time at which people say that the bar with this end closes.</summary>
    public DateTime ClosingTime(DateTime end) => FollowsSessions ? end - Instant : end;

    /// <summary>
    /// The stretch of trading that this time falls in, or else the next one. Only session bars have a time that is
    /// out of hours.
    /// </summary>
    public OpenPeriod TradingFrom(DateTime time) => FollowsSessions ? hours.PeriodFrom(time) : OpenPeriod.Always;

    private static DateTime LocalEnd(DateTime local, TimeSpan length)
    {
        if (length.Days == 7)
        {
            var daysSinceSaturday = ((int)local.DayOfWeek + 1) % 7;
            return local.Date.AddDays(7 - daysSinceSaturday);
        }

        var intoBar = TimeSpan.FromTicks(local.TimeOfDay.Ticks % length.Ticks);
        return local + (length - intoBar);
    }

    private DateTime EndByClock(DateTime time, TimeSpan length)
    {
        var local = DateTime.SpecifyKind(TimeZoneInfo.ConvertTimeFromUtc(time, zone), DateTimeKind.Unspecified);
        var localEnd = LocalEnd(local, length);

        // Short bars go on through an hour that comes twice. Longer ones stretch or shrink with the clock.
        var isShort = length <= TimeSpan.FromHours(1);
        return isShort ? time + (localEnd - local) : Times.InUtc(localEnd, zone);
    }
}
