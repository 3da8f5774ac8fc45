using System.Globalization;

namespace RegimeMonitor.Analysis.Series;

/// <summary>The ways in which a time is written. Every <see cref="DateTime"/> in the monitor is UTC.</summary>
internal static class Times
{
    private static readonly string[] IsoFormats =
    [
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd",
        "yyyy-MM-dd HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd'T'HH:mmK",
        "yyyy-MM-dd HH:mmK",
    ];

    public static string Format(DateTime time) =>
        time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);

    /// <summary>For people. Midnight stands for a whole day.</summary>
    public static string Short(DateTime time) =>
        time.ToString(
            time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss",
            CultureInfo.InvariantCulture
        );

    /// <summary>ISO 8601 or Unix time. A time without an offset is of no kind, until <see cref="InUtc"/> gives it a zone.</summary>
    public static DateTime? TryParse(string text)
    {
        if (decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
        {
            return FromNumber(number);
        }

        return DateTime.TryParseExact(
            TrimNanoseconds(text),
            IsoFormats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AdjustToUniversal,
            out var time
        )
            ? time
            : null;
    }

    /// <summary>The size tells the unit: seconds up to the year 5138, then milli-, micro- and nanoseconds.</summary>
    public static DateTime? FromNumber(decimal number)
    {
        // As seconds, 20240131 would be a day in August 1970, which nobody means.
        if (
            number is >= 18000101 and <= 22001231
            && DateTime.TryParseExact(
                number.ToString(CultureInfo.InvariantCulture),
                "yyyyMMdd",
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var date
            )
        )
        {
            return date;
        }

        var ticks =
            Math.Abs(number) switch
            {
                < 1e11m => number * TimeSpan.TicksPerSecond,
                < 1e14m => number * TimeSpan.TicksPerMillisecond,
                < 1e17m => number * TimeSpan.TicksPerMicrosecond,
                _ => number / TimeSpan.NanosecondsPerTick,
            } + DateTime.UnixEpoch.Ticks;
        return ticks >= 0 && ticks <= DateTime.MaxValue.Ticks ? new DateTime((long)ticks, DateTimeKind.Utc) : null;
    }

    public static DateTime InUtc(DateTime time, TimeZoneInfo zone) =>
        time.Kind == DateTimeKind.Utc
            ? time
            : new DateTime(
                Math.Clamp(time.Ticks - zone.GetUtcOffset(time).Ticks, 0, DateTime.MaxValue.Ticks),
                DateTimeKind.Utc
            );

    private static string TrimNanoseconds(string text)
    {
        const int FirstDigit = 20,
            Kept = 7;
        var digits =
            text.Length > FirstDigit + Kept && text[FirstDigit - 1] == '.'
                ? text.Skip(FirstDigit).TakeWhile(char.IsAsciiDigit).Count()
                : 0;
        return digits > Kept ? text.Remove(FirstDigit + Kept, digits - Kept) : text;
    }
}
