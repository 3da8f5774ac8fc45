namespace RegimeMonitor.Analysis.Series;

/// <summary>When a market is open, on its own clock. Alerts' checkpoints store it as JSON.</summary>
internal sealed record TradingHours
{
    public string Zone { get; init; } = "UTC";

    /// <summary>With no sessions, the market is open all day on every day but its holidays.</summary>
    public IReadOnlyList<Session> Sessions { get; init; } = [];

    /// <summary>The days on which no session begins.</summary>
    public IReadOnlyList<DateOnly> Holidays { get; init; } = [];

    /// <summary>The moment by which the market has been open for that long since the start.</summary>
    public DateTime After(DateTime start, TimeSpan span)
    {
        var zone = TimeZoneInfo.FindSystemTimeZoneById(Zone);
        var countedTo = start;
        var remaining = span;

        // The search begins on the day before, whose session may run overnight.
        var day = DateOnly.FromDateTime(TimeZoneInfo.ConvertTimeFromUtc(start, zone)).AddDays(-1);
        while (true)
        {
            var midnight = day.ToDateTime(TimeOnly.MinValue);
            foreach (var session in SessionsOn(day))
            {
                var opens = Times.InUtc(midnight + session.Opens, zone);
                var closes = Times.InUtc(midnight + session.Closes, zone);
                countedTo = Times.Later(countedTo, opens);

                var timeToClose = closes - countedTo;
                if (timeToClose > remaining)
                {
                    return countedTo + remaining;
                }

                if (timeToClose > TimeSpan.Zero)
                {
                    remaining -= timeToClose;
                    countedTo = closes;
                }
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
