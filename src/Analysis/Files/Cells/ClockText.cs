using System.Globalization;
using System.Text.RegularExpressions;

namespace RegimeMonitor.Analysis.Files.Cells;

/// <summary>Reads the time of day at the end of a cell, with its offset or zone.</summary>
internal static partial class ClockText
{
    // A DateTime counts in ten-millionths of a second.
    private const int FractionDigits = 7;

    /// <summary>Whether the cell is a time of day with no date.</summary>
    public static bool IsTimeOfDay(string cell) => WithColons().Match(cell) is { Success: true, Index: 0 };

    /// <summary>Finds the time of day. The date is the text before the match.</summary>
    public static Match Find(string text)
    {
        var match = WithColons().Match(text);
        return match.Success ? match : WithoutColons().Match(text);
    }

    /// <summary>The date at the time that <see cref="Find"/> matched, or null if that cannot be a time.</summary>
    public static TimeText? TryAdd(TimeText date, Match clock)
    {
        var parts = clock.Groups;
        var zoneName = parts["zone"];
        var zone = zoneName.Success ? ZoneNamed(zoneName.Value) : null;
        if (zoneName.Success && zone is null)
        {
            return null;
        }

        var timeOfDay = TimeOfDay(parts);
        if (timeOfDay is null)
        {
            return null;
        }

        return date with
        {
            TimeOfDay = timeOfDay.Value,
            Offset = Offset(parts),
            Zone = zone,
        };
    }

    private static TimeSpan? TimeOfDay(GroupCollection parts)
    {
        var hour = Hour(parts);
        var minute = NumberOrZero(parts["minute"]);
        var second = NumberOrZero(parts["second"]);

        // 24:00 is the end of a day, and second 60 is a leap second.
        if (hour > 24 || minute > 59 || second > 60)
        {
            return null;
        }

        var fraction = parts["fraction"].Value.PadRight(FractionDigits, '0').AsSpan(0, FractionDigits);
        var ticks = long.Parse(fraction, CultureInfo.InvariantCulture);
        return new TimeSpan(hour, minute, second) + TimeSpan.FromTicks(ticks);
    }

    private static int Hour(GroupCollection parts)
    {
        var hour = NumberOrZero(parts["hour"]);
        var halfOfDay = parts["half"];
        if (!halfOfDay.Success)
        {
            return hour;
        }

        var isAfternoon = halfOfDay.Value is "p" or "P";
        return hour % 12 + (isAfternoon ? 12 : 0);
    }

    private static TimeSpan? Offset(GroupCollection parts)
    {
        var sign = parts["sign"];
        if (!sign.Success)
        {
            return parts["utc"].Success ? TimeSpan.Zero : null;
        }

        var size = new TimeSpan(NumberOrZero(parts["offsetHours"]), NumberOrZero(parts["offsetMinutes"]), seconds: 0);
        return sign.Value == "-" ? -size : size;
    }

    private static int NumberOrZero(Group part) =>
        part.Success ? int.Parse(part.ValueSpan, CultureInfo.InvariantCulture) : 0;

    /// <summary>Takes an IANA name, or one of the abbreviations that have a single meaning in the markets.</summary>
    private static TimeZoneInfo? ZoneNamed(string name)
    {
        // The signs of the Etc zones are reversed: Etc/GMT+5 is five hours behind UTC.
        var id = name switch
        {
            "ET" or "US/Eastern" => "America/New_York",
            "CT" or "US/Central" => "America/Chicago",
            "EST" => "Etc/GMT+5",
            "EDT" => "Etc/GMT+4",
            "CET" => "Etc/GMT-1",
            "CEST" => "Etc/GMT-2",
            "HKT" or "SGT" => "Etc/GMT-8",
            "JST" or "KST" => "Etc/GMT-9",
            _ => name,
        };
        var isIanaName = id.Contains('/', StringComparison.Ordinal);
        return isIanaName && TimeZoneInfo.TryFindSystemTimeZoneById(id, out var zone) ? zone : null;
    }

    /// <summary>Matches times such as 9:30, 3:30:05.250 PM, 15:30 GMT+0530 and 09:00 Asia/Tokyo.</summary>
    [GeneratedRegex(
        "(?<![0-9])(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})"
            + "(:(?<second>[0-9]{2})([.,:](?<fraction>[0-9]+))?)?"
            + @" ?((?<half>[ap])\.?m\.?)?"
            + " ?(?<utc>Z|UTC|GMT)?"
            + " ?((?<sign>[+-])(?<offsetHours>[01]?[0-9]):?(?<offsetMinutes>[0-5][0-9])?"
            + @"|(?<zone>[A-Z]+/[A-Z_]+|[A-Z]{1,3}T))?\z",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex WithColons();

    /// <summary>Matches the time in 20240131T153000Z or 2024-01-31 1530. It must follow a date in numbers.</summary>
    [GeneratedRegex(
        "(?<=^[0-9]{8}[ T]+|^[0-9./-]{8,10} )"
            + "(?<hour>[0-9]{2})(?<minute>[0-9]{2})((?<second>[0-9]{2})(?<fraction>[0-9]{3})?)?"
            + @"(?<utc>Z)?\z",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex WithoutColons();
}
