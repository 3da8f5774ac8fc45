using System.Globalization;
using System.Text.RegularExpressions;

namespace RegimeMonitor.Analysis.Series;

/// <summary>When a market is open, on its own clock.</summary>
internal sealed record TradingHours
{
    public string Zone { get; init; } = "UTC";

    /// <summary>None means that it never closes.</summary>
    public IReadOnlyList<Session> Sessions { get; init; } = [];

    /// <summary>The days on which no session begins.</summary>
    public IReadOnlyList<DateOnly> Holidays { get; init; } = [];

    /// <summary>The moment at which the market has been open for <paramref name="span"/> since <paramref name="start"/>.</summary>
    public DateTime After(DateTime start, TimeSpan span)
    {
        var zone = TimeZoneInfo.FindSystemTimeZoneById(Zone);
        DateTime InUtc(DateTime local) => DateTime.SpecifyKind(local - zone.GetUtcOffset(local), DateTimeKind.Utc);

        // From the day before, whose session may run overnight.
        for (
            var day = DateOnly.FromDateTime(TimeZoneInfo.ConvertTimeFromUtc(start, zone)).AddDays(-1);
            ;
            day = day.AddDays(1)
        )
        {
            var midnight = day.ToDateTime(TimeOnly.MinValue);
            var sessions = Sessions is []
                ? [new Session(day.DayOfWeek, day.DayOfWeek, TimeSpan.Zero, TimeSpan.FromDays(1))]
                : Sessions;
            foreach (
                var session in sessions
                    .Where(session => session.BeginsOn(day.DayOfWeek) && !Holidays.Contains(day))
                    .OrderBy(session => session.Opens)
            )
            {
                var (opens, closes) = (InUtc(midnight + session.Opens), InUtc(midnight + session.Closes));
                start = opens > start ? opens : start;
                if (closes - start > span)
                {
                    return start + span;
                }

                if (closes > start)
                {
                    (span, start) = (span - (closes - start), closes);
                }
            }
        }
    }
}

/// <summary>Begins on each day of a range. Both times count from that day's midnight.</summary>
internal readonly partial record struct Session(DayOfWeek First, DayOfWeek Last, TimeSpan Opens, TimeSpan Closes)
{
    private static readonly string[] Days = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"];

    /// <summary>Reads text such as <c>Mon-Fri 09:30-16:00</c>. A close that is not after the opening is on the next day.</summary>
    public static Session? TryParse(string text)
    {
        if (Syntax().Match(text) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        DayOfWeek Day(Index which) =>
            (DayOfWeek)Array.IndexOf(Days, parts["day"].Captures[which].Value.ToUpperInvariant());
        TimeSpan Time(int which) =>
            parts["time"].Captures[which].Value is var time && time == "24:00"
                ? TimeSpan.FromDays(1)
                : TimeSpan.Parse(time, CultureInfo.InvariantCulture);
        return new Session(Day(0), Day(^1), Time(0), Time(1) > Time(0) ? Time(1) : Time(1) + TimeSpan.FromDays(1));
    }

    public bool BeginsOn(DayOfWeek day) => (day - First + 7) % 7 <= (Last - First + 7) % 7;

    [GeneratedRegex(
        @"^(?<day>Sun|Mon|Tue|Wed|Thu|Fri|Sat)(-(?<day>Sun|Mon|Tue|Wed|Thu|Fri|Sat))? +(?<time>([01]?[0-9]|2[0-3]):[0-5][0-9])-(?<time>([01]?[0-9]|2[0-3]):[0-5][0-9]|24:00)\z",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Syntax();
}
