using System.Text;
using System.Text.RegularExpressions;

namespace RegimeMonitor.Analysis.Files.Cells;

/// <summary>A written date and time, taken apart. Which number is the day is left to the whole column.</summary>
/// <param name="First">The date's first number.</param>
/// <param name="Second">Its second number, which is the month if the date names one.</param>
/// <param name="Third">Its third number.</param>
/// <param name="IsSettled">Whether the three are known to be the year, the month and the day.</param>
internal readonly partial record struct TimeText(int First, int Second, int Third, bool IsSettled)
{
    public const int EarliestYear = 1000;
    public const int LatestYear = 9000;

    private const int ShortestCell = 5;
    private const int LongestCell = 64;

    public TimeSpan TimeOfDay { get; init; }

    /// <summary>The offset from UTC, if one is written.</summary>
    public TimeSpan? Offset { get; init; }

    /// <summary>The time zone, if one is named.</summary>
    public TimeZoneInfo? Zone { get; init; }

    public bool HasMonthName { get; init; }

    /// <summary>A dotted date, or one with a month's name, is day-first wherever it could be.</summary>
    public bool FavoursDayFirst { get; init; }

    /// <summary>Jan-24 may be a month of 2024, or a day of an unknown year.</summary>
    public bool MayLackYear { get; init; }

    /// <summary>A date whose order is beyond doubt.</summary>
    public static TimeText Settled(int year, int month, int day) => new(year, month, day, IsSettled: true);

    public static bool IsTime(string cell) => TryParse(cell) is not null;

    public static TimeText? TryParse(string cell) => IsoText.TryParse(cell) ?? TryParseAnyForm(cell);

    /// <summary>Gives a two-digit year its century, on the ground that market history is not in the future.</summary>
    public static int FullYear(int year)
    {
        if (year >= 100)
        {
            return year;
        }

        var isInThisCentury = year <= DateTime.UtcNow.Year % 100;
        return year + (isInThisCentury ? 2000 : 1900);
    }

    /// <summary>
    /// The time if its numbers are in this order, or null if there is no such day. It is in UTC if the text has an
    /// offset or a zone, and otherwise of unspecified kind.
    /// </summary>
    public DateTime? In(DateOrder order)
    {
        var date = DateIn(order);
        if (date is null)
        {
            return null;
        }

        var local = date.Value + TimeOfDay;
        var offset = Offset ?? Zone?.GetUtcOffset(local);
        return offset is null ? local : DateTime.SpecifyKind(local - offset.Value, DateTimeKind.Utc);
    }

    private DateTime? DateIn(DateOrder order)
    {
        if (IsSettled)
        {
            return TryMakeDate(year: First, month: Second, day: Third);
        }

        return order switch
        {
            DateOrder.YearFirst when First >= 100 || Third >= 100 => null,
            DateOrder.YearFirst => TryMakeDate(FullYear(First), month: Second, day: Third),
            DateOrder.MonthFirst when !HasMonthName => TryMakeDate(FullYear(Third), month: First, day: Second),
            _ => TryMakeDate(FullYear(Third), month: Second, day: First),
        };
    }

    private static DateTime? TryMakeDate(int year, int month, int day)
    {
        var isMonth = year is >= EarliestYear and <= LatestYear && month is >= 1 and <= 12;
        var isDay = isMonth && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return isDay ? new DateTime(year, month, day) : null;
    }

    private static TimeText? TryParseAnyForm(string cell)
    {
        if (cell.Length is < ShortestCell or > LongestCell)
        {
            return null;
        }

        var text = Ascii.IsValid(cell) ? cell : string.Concat(cell.Select(PlainText.Character));
        if (char.IsLetter(text[0]))
        {
            text = LeadingWeekday().Replace(text, "");
        }

        var clock = ClockText.Find(text);
        if (!clock.Success)
        {
            return DateText.TryParse(text);
        }

        var date = DateText.TryParse(text[..clock.Index]);
        return date is null ? null : ClockText.TryAdd(date.Value, clock);
    }

    /// <summary>A short word before a whole date in numbers, as in "mar 05/01/2021", is a weekday.</summary>
    [GeneratedRegex(@"^\p{L}{2,4}\.?,? +(?=[0-9]{1,4}[./-][0-9]{1,2}[./-][0-9])")]
    private static partial Regex LeadingWeekday();
}
