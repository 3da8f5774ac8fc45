using System.Globalization;

namespace RegimeMonitor.Analysis.Files.Cells;

/// <summary>A cell of a time column, parsed once for all readings.</summary>
internal readonly record struct TimeCell(string Text, TimeText? Written, decimal? Number)
{
    public static TimeCell Of(string text) =>
        text.Length < 30
        && !text.AsSpan(Math.Min(1, text.Length)).ContainsAny('/', ':', ' ')
        && decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? new(text, null, number)
            : new(text, TimeText.TryParse(text), null);
}

/// <summary>One way in which a whole column might be meant. A time of no kind is in the exchange's zone.</summary>
internal sealed record TimeReading(string Name, Func<TimeCell, DateTime?> Read)
{
    public static TimeReading DayFirst { get; } = new("day-first", cell => cell.Written?.In(DateOrder.DayFirst));

    public static TimeReading MonthFirst { get; } = new("month-first", cell => cell.Written?.In(DateOrder.MonthFirst));

    public static TimeReading YearFirst { get; } = new("year-first", cell => cell.Written?.In(DateOrder.YearFirst));

    /// <summary>Of the numeric ones, the first that fits every cell wins.</summary>
    public static IReadOnlyList<TimeReading> All { get; } =
    [
        DayFirst,
        MonthFirst,
        YearFirst,
        Packed("yyyyMMdd"),
        Packed("yyyyMM"),
        Packed("yyyy"),
        new("yyyy.MM", cell =>
            cell.Number is > 1700 and < 2200 and var number
            && number % 1 * 100 is >= 1 and <= 12 and var month
            && month % 1 == 0
                ? new DateTime((int)number, (int)month, 1)
                : null
        ),
        Packed("yyyyMMddHHmmss"),
        Packed("yyyyMMddHHmm"),
        // From 1904, and to the second, since a spreadsheet's fraction of a day is rounded.
        new("excel", cell =>
            cell.Number is >= 1462 and < 80_000 and var days
                ? new DateTime(1899, 12, 30).AddSeconds((double)Math.Round(days * 86_400))
                : null
        ),
        // Since 1980 each unit has sizes of its own, so a vendor may change it in the middle of a file.
        new("unix", cell => cell.Number is { } number
                ? Unix(
                    number,
                    number switch
                    {
                        < 1e11m => 1,
                        < 1e14m => 1e3m,
                        < 1e17m => 1e6m,
                        _ => 1e9m,
                    },
                    from: 3e8m
                )
                : null),
        UnixIn("s", 1),
        UnixIn("ms", 1e3m),
        UnixIn("us", 1e6m),
        UnixIn("ns", 1e9m),
    ];

    /// <summary>One of the names, or a pattern such as dd/MM/yyyy or %m/%d/%y.</summary>
    public static TimeReading? Named(string format)
    {
        if (All.FirstOrDefault(reading => reading.Name == format) is { } named)
        {
            return named;
        }

        var letters = format.Where(char.IsLetter).Select(char.ToLowerInvariant).ToList();
        var order = letters.Contains('y')
            ? letters[0] switch
            {
                'd' => DayFirst,
                'm' or 'b' => MonthFirst,
                'y' => YearFirst,
                _ => null,
            }
            : null;
        return order is null
            ? null
            : new(format, cell =>
                cell.Number is null ? order.Read(cell) : Exact(cell.Text.PadLeft(format.Length, '0'), format)
            );
    }

    public static bool CouldBeTime(string text) =>
        TimeCell.Of(text) is var cell
        && All.Any(reading =>
            (cell.Number is <= -1e7m or >= 1e10m || !reading.Name.StartsWith("unix-", StringComparison.Ordinal))
            && reading.Read(cell) is not null
        );

    private static TimeReading Packed(string format) =>
        new(format, cell =>
            cell.Number is > 0 and var number
            && number == decimal.Truncate(number)
            && Exact(number.ToString("0", CultureInfo.InvariantCulture), format) is { Year: >= 1700 and <= 2200 } time
                ? time
                : null
        );

    private static DateTime? Exact(string text, string format) =>
        text.Length == format.Length
        && DateTime.TryParseExact(text, format, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
        && time.Year is >= 1000 and <= 9000
            ? time
            : null;

    private static TimeReading UnixIn(string unit, decimal perSecond) =>
        new($"unix-{unit}", cell => cell.Number is { } number ? Unix(number, perSecond, from: -7e9m) : null);

    private static DateTime? Unix(decimal number, decimal perSecond, decimal from) =>
        number / perSecond is var seconds && seconds >= from && seconds < 7e9m
            ? DateTime.UnixEpoch.AddTicks((long)(seconds * TimeSpan.TicksPerSecond))
            : null;
}
