using System.Globalization;

namespace RegimeMonitor.Analysis.Series;

/// <summary>The ways in which a time is written. Every <see cref="DateTime"/> in the monitor is UTC.</summary>
internal static class Times
{
    // A Unix time's size tells its unit. Each limit is the year 5138 in that unit, and 1973 in the next smaller one.
    private const decimal SecondsLimit = 1e11m;
    private const decimal MillisecondsLimit = 1e14m;
    private const decimal MicrosecondsLimit = 1e17m;

    private const decimal FirstCompactDate = 1800_01_01;
    private const decimal LastCompactDate = 2200_12_31;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private static readonly string[] IsoFormats =
    [
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd",
        "yyyy-MM-dd HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd'T'HH:mmK",
        "yyyy-MM-dd HH:mmK",
    ];

    public static string Format(DateTime time) => time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", Invariant);

    /// <summary>A time as people read it. Midnight stands for a whole day, and is left out.</summary>
    public static string Short(DateTime time)
    {
        var format = time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss";
        return time.ToString(format, Invariant);
    }

    /// <summary>
    /// Reads ISO 8601 or Unix time. A time without an offset is of unspecified kind, until <see cref="InUtc"/> gives it
    /// a zone.
    /// </summary>
    public static DateTime? TryParse(string text)
    {
        if (decimal.TryParse(text, NumberStyles.Float, Invariant, out var number))
        {
            return FromNumber(number);
        }

        var iso = TrimNanoseconds(text);
        var isValid = DateTime.TryParseExact(
            iso,
            IsoFormats,
            Invariant,
            DateTimeStyles.AdjustToUniversal,
            out var time
        );
        return isValid ? time : null;
    }

    /// <summary>Reads a date such as 20240131, or Unix time in seconds, milli-, micro- or nanoseconds.</summary>
    public static DateTime? FromNumber(decimal number) => FromCompactDate(number) ?? FromUnixTime(number);

    /// <summary>Takes a time of unspecified kind to be on the zone's clock.</summary>
    public static DateTime InUtc(DateTime time, TimeZoneInfo zone)
    {
        if (time.Kind == DateTimeKind.Utc)
        {
            return time;
        }

        var ticks = time.Ticks - zone.GetUtcOffset(time).Ticks;
        return new DateTime(Math.Clamp(ticks, 0, DateTime.MaxValue.Ticks), DateTimeKind.Utc);
    }

    public static DateTime Later(DateTime one, DateTime other) => other > one ? other : one;

    /// <summary>As seconds, 20240131 would be a day in August 1970, which nobody means.</summary>
    private static DateTime? FromCompactDate(decimal number)
    {
        if (number is < FirstCompactDate or > LastCompactDate)
        {
            return null;
        }

        var digits = number.ToString(Invariant);
        return DateTime.TryParseExact(digits, "yyyyMMdd", Invariant, DateTimeStyles.None, out var date) ? date : null;
    }

    private static DateTime? FromUnixTime(decimal number)
    {
        var ticksSince1970 = Math.Abs(number) switch
        {
            < SecondsLimit => number * TimeSpan.TicksPerSecond,
            < MillisecondsLimit => number * TimeSpan.TicksPerMillisecond,
            < MicrosecondsLimit => number * TimeSpan.TicksPerMicrosecond,
            _ => number / TimeSpan.NanosecondsPerTick,
        };
        var ticks = ticksSince1970 + DateTime.UnixEpoch.Ticks;
        var isInRange = ticks >= 0 && ticks <= DateTime.MaxValue.Ticks;
        return isInRange ? new DateTime((long)ticks, DateTimeKind.Utc) : null;
    }

    /// <summary>The runtime reads seven decimals of a second at most, and feeds often send nine.</summary>
    private static string TrimNanoseconds(string text)
    {
        const int KeptDecimals = 7;
        var firstDecimal = "2024-01-31T09:30:00.".Length;
        var hasRoomForMore = text.Length > firstDecimal + KeptDecimals;
        if (!hasRoomForMore || text[firstDecimal - 1] != '.')
        {
            return text;
        }

        var decimals = text.Skip(firstDecimal).TakeWhile(char.IsAsciiDigit).Count();
        return decimals > KeptDecimals ? text.Remove(firstDecimal + KeptDecimals, decimals - KeptDecimals) : text;
    }
}
