using RegimeMonitor.Ingest.Files.Cells;
using RegimeMonitor.Ingest.Files.Formats;

namespace RegimeMonitor.Ingest.Files.Layout;

/// <summary>The columns that say when a row is, and of what.</summary>
internal sealed record KeyColumns(Column? Date, Column? Clock, Column? Symbol)
{
    /// <summary>The month and the day, where <see cref="Date"/> has only the year.</summary>
    public List<Column> DateParts { get; private init; } = [];

    public bool IsNewestFirst => Date is not null && Date.Cells
        .Select(cell => TimeCell.Of(cell) is var time ? TimeReading.All.Select(reading => reading.Read(time)).FirstOrDefault(read => read is not null) : null).OfType<DateTime>().ToList() is var times
        && times.Zip(times.Skip(1), (a, b) => b.CompareTo(a)).Sum() < 0;

    public static KeyColumns Find(List<Column> columns, bool hasHeader, ReadOptions options, ReadReport report)
    {
        Column? Part(string name, int most) => columns.Find(column => ColumnNames.Plain(column.Name) == name && column.Numbers.TrueForAll(number => number >= 1 && number <= most));
        List<Column> parts = options.TimeColumn is null && !columns.Exists(IsWritten) ? [.. new[] { Part("year", 2200), Part("month", 12), Part("day", 31) }.TakeWhile(part => part is not null).OfType<Column>()] : [];
        var date = options.TimeColumn is { } given ? Column.Named(columns, given, report)[0] : parts.Count > 1 ? parts[0] : FindDate(columns, report);
        var clock = date is null || date.Cells.Exists(cell => cell.Contains(':', StringComparison.Ordinal)) ? null : columns.Find(column => column != date && IsClock(column, date));
        var others = columns.FindAll(column => column != date && column != clock);
        var symbol = options.SymbolColumn is { } named ? Column.Named(columns, named, report)[0]
            : others.Where(column => column.Labels.Count > 0 && (column.Role == Role.Symbol || (column.Role == Role.Name && column.IsText))).MinBy(column => column.Known)
                ?? (hasHeader ? null : others.Find(column => column.IsText && column.Cells.TrueForAll(cell => cell.Any(char.IsLetter)) && column.Index < 2));

        // In a wide table CODE or SYM may be a ticker, with prices under it.
        return new KeyColumns(date, clock, options.SymbolColumn is null && symbol?.Numbers.Exists(number => number % 1 is > 0 or < 0) == true && !symbol.IsText ? null : symbol)
        {
            DateParts = [.. parts.Skip(1)],
        };
    }

    public string TimeOf(Row row) => Clock is null || row[Clock.Index] is not { Length: > 0 } clock
        ? DateOf(row)
        : $"{DateOf(row)} {(clock.All(char.IsAsciiDigit) ? clock.PadLeft(PackedClockDigits, '0') : clock)}";

    /// <summary>930 is half past nine in a column that goes up to 2359, and 93000 in one that has seconds.</summary>
    private int PackedClockDigits { get; } = Clock?.Cells.Exists(cell => cell.Length > 4) == true ? 6 : 4;

    private string DateOf(Row row) => DateParts.Aggregate(row[Date!.Index], (date, part) => $"{date}-{row[part.Index]}");

    private static bool IsWritten(Column column) => Mostly(column, cell => TimeText.TryParse(cell) is not null);

    private static bool Mostly(Column column, Func<string, bool> test) => column.Cells.Count(test) * 2 > column.Cells.Count;

    private static bool IsClock(Column column, Column date) => column.Role == Role.Time
        ? Mostly(column, cell => TimeText.IsTimeOfDay(cell) || (cell.Length is > 0 and <= 6 && cell.All(char.IsAsciiDigit)))
        : column.Index == date.Index + 1 && Mostly(column, TimeText.IsTimeOfDay);

    private static Column? FindDate(List<Column> columns, ReadReport report)
    {
        bool HasClock(Column column) => Mostly(column, cell => TimeText.TryParse(cell) is { TimeOfDay.Ticks: > 0 } || TimeCell.Of(cell).Number > 3e8m);

        // A date beside a full time would put all of a day's rows at midnight.
        var named = columns.FindAll(column => column.Role is Role.Date or Role.Time && Mostly(column, cell => TimeCell.Of(cell) is { Written: not null } or { Number: > 100 or < 0 }));
        if (named.OrderByDescending(HasClock).ThenBy(column => column.Known).FirstOrDefault() is { } best)
        {
            return named.Exists(other => other != best && other.Known == best.Known && !other.Cells.SequenceEqual(best.Cells))
                ? throw report.Error($"it has several columns named {best.Title}, so tables may stand side by side. Pass --time-column and --column with their numbers.")
                : IsWritten(best) || !columns.Exists(IsWritten) || best.Numbers.Exists(number => number > 2200) ? best : columns.Find(IsWritten);
        }

        // Unnamed numbers are times only if they keep one direction, which prices and volumes do not for long.
        static bool KeepsDirection(Column column) => column.Numbers.Zip(column.Numbers.Skip(1), (a, b) => Math.Sign(double.IsNaN(b - a) ? 0 : b - a)).Where(sign => sign != 0).Distinct().Count() == 1;
        return columns.Find(IsWritten)
            ?? columns.Where(column => columns.Count > 1 && column.Role is null && column.Cells.TrueForAll(TimeReading.CouldBeTime)
                && (KeepsDirection(column) || (column.Index == 0 && column.Numbers.TrueForAll(number => number > 1e5 && number % 1 == 0))))
                .OrderByDescending(column => column.Numbers[0] > 1e11).FirstOrDefault()
            ?? columns.Find(column => column.Role is Role.Date or Role.Time && !column.CountsRows);
    }
}
