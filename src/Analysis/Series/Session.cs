using System.Globalization;
using System.Text.RegularExpressions;

namespace RegimeMonitor.Analysis.Series;

/// <summary>A trading session that begins on each day of a range. Both times count from that day's midnight.</summary>
internal readonly partial record struct Session(DayOfWeek First, DayOfWeek Last, TimeSpan Opens, TimeSpan Closes)
{
    private const string DayPattern = "Sun|Mon|Tue|Wed|Thu|Fri|Sat";
    private const string TimePattern = "([01]?[0-9]|2[0-3]):[0-5][0-9]";
    private const string DaysPattern = $"(?<day>{DayPattern})(-(?<day>{DayPattern}))?";
    private const string HoursPattern = $"(?<opens>{TimePattern})-(?<closes>{TimePattern}|24:00)";

    private static readonly string[] DayNames = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"];
    private static readonly TimeSpan OneDay = TimeSpan.FromDays(1);

    /// <summary>
    /// Reads text such as <c>Mon-Fri 09:30-16:00</c>. A close that is not after the opening is on the next day.
    /// </summary>
    public static Session? TryParse(string text)
    {
        var match = Syntax().Match(text);
        if (!match.Success)
        {
            return null;
        }

        var days = match.Groups["day"].Captures;
        var opens = ParseTime(match.Groups["opens"].Value);
        var closes = ParseTime(match.Groups["closes"].Value);
        if (closes <= opens)
        {
            closes += OneDay;
        }

        return new Session(ParseDay(days[0].Value), ParseDay(days[^1].Value), opens, closes);
    }

    /// <summary>The range may run over the end of the week, as Fri-Mon does.</summary>
    public bool BeginsOn(DayOfWeek day) => DaysAfterFirst(day) <= DaysAfterFirst(Last);

    private static DayOfWeek ParseDay(string name) => (DayOfWeek)Array.IndexOf(DayNames, name.ToUpperInvariant());

    private static TimeSpan ParseTime(string time) =>
        time == "24:00" ? OneDay : TimeSpan.Parse(time, CultureInfo.InvariantCulture);

    [GeneratedRegex($@"^{DaysPattern} +{HoursPattern}\z", RegexOptions.IgnoreCase)]
    private static partial Regex Syntax();

    private int DaysAfterFirst(DayOfWeek day) => (day - First + 7) % 7;
}
