using System.Globalization;

namespace RegimeMonitor.Analysis.Files.Cells;

/// <summary>The ways in which a number may stand for a time. Each gives null for a number that does not fit.</summary>
internal static class NumericTimes
{
    /// <summary>A number such as 202401 is a date only if its year is no earlier than this.</summary>
    public const int EarliestYear = 1700;

    /// <summary>A number such as 202401 is a date only if its year is no later than this.</summary>
    public const int LatestYear = 2200;

    /// <summary>From this Unix time on, which is in mid-1979, the size of a number tells its unit.</summary>
    public const decimal EarliestUnixInAnyUnit = 3e8m;

    // These Unix times, in seconds, are in the years 1748 and 2191.
    private const decimal EarliestUnix = -7e9m;
    private const decimal EndOfUnix = 7e9m;

    // These days of a spreadsheet are in the years 1904 and 2119.
    private const decimal EarliestExcelDay = 1462;
    private const decimal EndOfExcelDays = 80_000;

    private static readonly DateTime ExcelDayZero = new(1899, 12, 30);

    /// <summary>Reads a whole number whose digits follow a pattern such as yyyyMMdd.</summary>
    public static DateTime? Packed(decimal number, string pattern)
    {
        if (number <= 0 || number != decimal.Truncate(number))
        {
            return null;
        }

        var time = InPattern(number.ToString("0", CultureInfo.InvariantCulture), pattern);
        return time?.Year is >= EarliestYear and <= LatestYear ? time : null;
    }

    /// <summary>Reads digits that fill a pattern exactly.</summary>
    public static DateTime? InPattern(string digits, string pattern)
    {
        if (digits.Length != pattern.Length)
        {
            return null;
        }

        var fits = DateTime.TryParseExact(
            digits,
            pattern,
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var time
        );
        return fits && time.Year is >= TimeText.EarliestYear and <= TimeText.LatestYear ? time : null;
    }

    /// <summary>Reads 2024.01 as January, and 2024.1 as October.</summary>
    public static DateTime? YearPointMonth(decimal number)
    {
        if (number is <= EarliestYear or >= LatestYear)
        {
            return null;
        }

        var month = number % 1 * 100;
        var isMonth = month is >= 1 and <= 12 && month % 1 == 0;
        return isMonth ? new DateTime((int)number, (int)month, day: 1) : null;
    }

    /// <summary>Reads a spreadsheet's count of days to the second, since its fraction of a day is rounded.</summary>
    public static DateTime? Excel(decimal days)
    {
        if (days is < EarliestExcelDay or >= EndOfExcelDays)
        {
            return null;
        }

        var seconds = Math.Round(days * TimeSpan.SecondsPerDay);
        return ExcelDayZero.AddSeconds((double)seconds);
    }

    /// <summary>Takes the unit from each number's size, since a vendor may change it in the middle of a file.</summary>
    public static DateTime? UnixInAnyUnit(decimal number)
    {
        var unitsPerSecond = number switch
        {
            < 1e11m => 1,
            < 1e14m => 1e3m,
            < 1e17m => 1e6m,
            _ => 1e9m,
        };
        var seconds = number / unitsPerSecond;
        return seconds >= EarliestUnixInAnyUnit ? UnixSeconds(seconds) : null;
    }

    public static DateTime? UnixSeconds(decimal seconds) =>
        seconds is >= EarliestUnix and < EndOfUnix
            ? DateTime.UnixEpoch.AddTicks((long)(seconds * TimeSpan.TicksPerSecond))
            : null;
}
