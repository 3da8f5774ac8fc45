using RegimeMonitor.Analysis.Files.Cells;
using RegimeMonitor.Analysis.Files.Formats;

namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>The time of day, where it has a column apart from the date.</summary>
/// <param name="column">The column of times.</param>
/// <param name="halfOfDay">The column that says AM or PM, if there is one.</param>
internal sealed class ClockColumn(Column column, Column? halfOfDay)
{
    // A time without colons may count hours, as in 9, minutes, as in 930, or seconds, as in 93000.
    private const int DigitsToHours = 2;
    private const int DigitsToMinutes = 4;
    private const int DigitsToSeconds = 6;

    private readonly int packedDigits = PackedDigitsOf(column);

    public Column Column => column;

    /// <summary>The clock that goes with these dates, or null if there is none or they have their own.</summary>
    public static ClockColumn? Find(List<Column> columns, Column date)
    {
        if (date.Cells.Exists(cell => cell.Contains(':', StringComparison.Ordinal)))
        {
            return null;
        }

        var clock = columns.Find(other => other != date && IsClock(other, date));
        if (clock is null)
        {
            return null;
        }

        var halfOfDay = columns.Find(other => other != date && other != clock && other.Mostly(IsHalfOfDay));
        return new ClockColumn(clock, halfOfDay);
    }

    /// <summary>Writes the row's time of day after its date, in a form that <see cref="TimeText"/> reads.</summary>
    public string AppendTo(string date, Row row)
    {
        var time = row[column.Index];
        if (time == "")
        {
            return date;
        }

        if (time.All(char.IsAsciiDigit))
        {
            time = packedDigits == DigitsToHours ? $"{time}:00" : time.PadLeft(packedDigits, '0');
        }

        var half = halfOfDay is null ? "" : row[halfOfDay.Index];
        return $"{date} {time}{half}";
    }

    private static bool IsClock(Column candidate, Column date)
    {
        if (candidate.Role == Role.Time)
        {
            return candidate.Mostly(cell => ClockText.IsTimeOfDay(cell) || IsPackedTime(cell));
        }

        return candidate.Index == date.Index + 1 && candidate.Mostly(ClockText.IsTimeOfDay);
    }

    private static bool IsPackedTime(string cell) =>
        cell.Length is > 0 and <= DigitsToSeconds && cell.All(char.IsAsciiDigit);

    private static bool IsHalfOfDay(string cell) => cell.ToUpperInvariant() is "AM" or "PM";

    private static int PackedDigitsOf(Column clock)
    {
        if (clock.Cells.Exists(cell => cell.Length > DigitsToMinutes))
        {
            return DigitsToSeconds;
        }

        return clock.Numbers.TrueForAll(number => number <= TimeSpan.HoursPerDay) ? DigitsToHours : DigitsToMinutes;
    }
}
