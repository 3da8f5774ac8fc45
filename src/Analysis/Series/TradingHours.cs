using System.Text.Json.Serialization;

namespace RegimeMonitor.Analysis.Series;

/// <summary>When a market is open, on its own clock. Checkpoints store it as JSON.</summary>
internal sealed record TradingHours
{
    public string Zone { get; init; } = "UTC";

    /// <summary>With no sessions, the market is open all day on every day but its holidays.</summary>
    public IReadOnlyList<Session> Sessions { get; init; } = [];

    /// <summary>The days on which no session begins.</summary>
    public IReadOnlyList<DateOnly> Holidays { get; init; } = [];

    [JsonIgnore]
    public TimeZoneInfo Clock => TimeZoneInfo.FindSystemTimeZoneById(Zone);

    /// <summary>The moment by which the market has been open for that long since the start.</summary>
    public DateTime After(DateTime start, TimeSpan span)
    {
        var countedTo = start;
        var remaining = span;
        foreach (var (opens, closes) in PeriodsAround(start))
        {
            countedTo = Times.Later(countedTo, opens);
            var timeToClose = closes - countedTo;
            if (timeToClose > remaining)
            {
                break;
            }

            if (timeToClose > TimeSpan.Zero)
            {
                remaining -= timeToClose;
                countedTo = closes;
            }
        }

        return countedTo + remaining;
    }

    /// <summary>The session that is open at this time, or else the next one.</summary>
    public OpenPeriod PeriodFrom(DateTime time) => PeriodsAround(time).First(period => period.Closes >= time);

    /// <summary>
    /// The first closing bell at or after this time that ends a trading day. Sessions that close on one date make one
    /// day, so a lunch break ends none.
    /// </summary>
    public DateTime DayClosingAt(DateTime time)
    {
        var closes = PeriodsAround(time).Select(period => period.Closes).Where(close => close >= time);
        var date = DateOfClose(closes.First());
        return closes.TakeWhile(close => DateOfClose(close) <= date).Max();
    }

    /// <summary>
    /// The time for a row that has only a date, and so is stamped at the midnight which begins it. Where that midnight
    /// closes the day before, the row is moved to the close of its own day.
    /// </summary>
    public DateTime TimeOfDate(DateTime midnight)
    {
        var closesAtMidnight = Sessions.Any(session => session.Closes == TimeSpan.FromDays(1));
        return closesAtMidnight ? DayClosingAt(midnight.AddTicks(1)) : midnight;
    }

    /// <summary>A close at midnight belongs to the date that it ends.</summary>
    private DateTime DateOfClose(DateTime close) => TimeZoneInfo.ConvertTimeFromUtc(close.AddTicks(-1), Clock).Date;

    /// <summary>The sessions, without end. They begin on the day before, whose session may run overnight.</summary>
    private IEnumerable<OpenPeriod> PeriodsAround(DateTime time)
    {
        var zone = Clock;
        var day = DateOnly.FromDateTime(TimeZoneInfo.ConvertTimeFromUtc(time, zone)).AddDays(-1);
        while (true)
        {
            var midnight = day.ToDateTime(TimeOnly.MinValue);
            foreach (var session in SessionsOn(day))
            {
                var opens = Times.InUtc(midnight + session.Opens, zone);
                var closes = Times.InUtc(midnight + session.Closes, zone);
                yield return new OpenPeriod(opens, closes);
            }

            day = day.AddDays(1);
        }
    }

    /// <summary>The sessions that begin on a day, the earliest first.</summary>
    private IEnumerable<Session> SessionsOn(DateOnly day)
    {
        if (Holidays.Contains(day))
        {
            return [];
        }

        if (Sessions is [])
        {
            return [new Session(day.DayOfWeek, day.DayOfWeek, TimeSpan.Zero, TimeSpan.FromDays(1))];
        }

        return Sessions.Where(session => session.BeginsOn(day.DayOfWeek)).OrderBy(session => session.Opens);
    }
}
