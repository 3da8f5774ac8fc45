using System.Collections.Immutable;

namespace RegimeMonitor.Analysis.Files.Cells;

/// <summary>One way in which a whole column of times might be meant.</summary>
/// <param name="Name">Its name in messages and for <c>--date-format</c>.</param>
/// <param name="Read">
/// Gives a cell's time, or null if the cell does not fit. A time of unspecified kind is in the exchange's zone.
/// </param>
internal sealed record TimeReading(string Name, Func<TimeCell, DateTime?> Read)
{
    public static TimeReading DayFirst { get; } = Written("day-first", DateOrder.DayFirst);

    public static TimeReading MonthFirst { get; } = Written("month-first", DateOrder.MonthFirst);

    public static TimeReading YearFirst { get; } = Written("year-first", DateOrder.YearFirst);

    /// <summary>All readings, in order of preference. For numbers, the first that fits every cell wins.</summary>
    public static ImmutableArray<TimeReading> All { get; } =
    [
        DayFirst,
        MonthFirst,
        YearFirst,
        Packed("yyyyMMdd"),
        Packed("yyyyMM"),
        Packed("yyyy"),
        Numeric("yyyy.MM", NumericTimes.YearPointMonth),
        Packed("yyyyMMddHHmmss"),
        Packed("yyyyMMddHHmm"),
        Numeric("excel", NumericTimes.Excel),
        Numeric("unix", NumericTimes.UnixInAnyUnit),
        Unix("unix-s", unitsPerSecond: 1),
        Unix("unix-ms", unitsPerSecond: 1e3m),
        Unix("unix-us", unitsPerSecond: 1e6m),
        Unix("unix-ns", unitsPerSecond: 1e9m),
    ];

    /// <summary>Whether it is Unix time in a fixed unit, which takes any small number for a time near 1970.</summary>
    public bool FitsSmallNumbers { get; private init; }

    /// <summary>The reading of this name or of a pattern such as dd/MM/yyyy or %m/%d/%y, if there is one.</summary>
    public static TimeReading? Named(string format) =>
        All.FirstOrDefault(reading => reading.Name == format) ?? OfPattern(format);

    /// <summary>Whether any reading fits the text. A number as small as a price is not a Unix time.</summary>
    public static bool CouldBeTime(string text)
    {
        var cell = TimeCell.Of(text);
        var isHuge = cell.Number is <= -1e7m or >= 1e10m;
        var readings = All.Where(reading => isHuge || !reading.FitsSmallNumbers);
        return readings.Any(reading => reading.Read(cell) is not null);
    }

    /// <summary>A written date takes only its order from the pattern. A number must fit the pattern exactly.</summary>
    private static TimeReading? OfPattern(string pattern)
    {
        var order = OrderOf(pattern);
        if (order is null)
        {
            return null;
        }

        return new TimeReading(pattern, Read);

        DateTime? Read(TimeCell cell)
        {
            if (cell.Number is null)
            {
                return order.Read(cell);
            }

            // A number has lost any leading zero, as in 1012024 for ddMMyyyy.
            return NumericTimes.InPattern(cell.Text.PadLeft(pattern.Length, '0'), pattern);
        }
    }

    private static TimeReading? OrderOf(string pattern)
    {
        var letters = pattern.Where(char.IsLetter).Select(char.ToLowerInvariant).ToList();
        if (!letters.Contains('y'))
        {
            return null;
        }

        return letters[0] switch
        {
            'd' => DayFirst,
            'm' or 'b' => MonthFirst,
            'y' => YearFirst,
            _ => null,
        };
    }

    private static TimeReading Written(string name, DateOrder order) => new(name, cell => cell.Written?.In(order));

    private static TimeReading Numeric(string name, Func<decimal, DateTime?> read) =>
        new(name, cell => cell.Number is null ? null : read(cell.Number.Value));

    private static TimeReading Packed(string pattern) =>
        Numeric(pattern, number => NumericTimes.Packed(number, pattern));

    private static TimeReading Unix(string name, decimal unitsPerSecond)
    {
        var reading = Numeric(name, number => NumericTimes.UnixSeconds(number / unitsPerSecond));
        return reading with { FitsSmallNumbers = true };
    }
}
