using RegimeMonitor.Analysis.Files.Cells;
using RegimeMonitor.Analysis.Files.Formats;

namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>The columns that say when a row is, and of what.</summary>
internal sealed record KeyColumns(Column? Date, Column? Clock, Column? Symbol)
{
    /// <summary>The month and the day, where <see cref="Date"/> has only the year.</summary>
    public List<Column> DateParts { get; private init; } = [];

    private Column? HalfOfDay { get; init; }

    public bool IsNewestFirst =>
        Date is not null
        && Date
            .Cells.Select(cell =>
                TimeCell.Of(cell) is var time
                    ? TimeReading.All.Select(reading => reading.Read(time)).FirstOrDefault(read => read is not null)
                    : null
            )
            .OfType<DateTime>()
            .ToList()
            is var times
        && times.Zip(times.Skip(1), (a, b) => b.CompareTo(a)).Sum() < 0;

    public static KeyColumns Find(List<Column> columns, bool hasHeader, ReadOptions options, ReadReport report)
    {
        Column? Part(string names, int most) =>
            columns.Find(column =>
                names.Split(' ').Contains(ColumnNames.Plain(column.Name))
                && (
                    column.Numbers.TrueForAll(number => number >= 1 && number <= most)
                    || column.Cells.TrueForAll(cell => CalendarWords.Month(ColumnNames.Plain(cell)) is not null)
                )
            );
        Column?[] named =
        [
            Part("year jahr annee ano anno rok год 年 년", 2200),
            Part("month monat mois mes mese miesiac месяц 月 월", 12),
            Part("day tag jour dia giorno dzien день 日 일", 31),
        ];
        List<Column> parts =
            options.TimeColumn is null && !columns.Exists(IsWritten)
                ? [.. named.TakeWhile(part => part is not null).OfType<Column>()]
                : [];
        var date =
            options.TimeColumn is { } given ? Column.Named(columns, given, report)[0]
            : parts.Count > 1 ? parts[0]
            : FindDate(columns, report);
        var clock =
            date is null || date.Cells.Exists(cell => cell.Contains(':', StringComparison.Ordinal))
                ? null
                : columns.Find(column => column != date && IsClock(column, date));
        var others = columns.FindAll(column => column != date && column != clock);
        var symbol = options.SymbolColumn is { } name
            ? Column.Named(columns, name, report)[0]
            : others
                .Where(column =>
                    column.Labels.Count > 0
                    && (column.Role == Role.Symbol || (column.Role == Role.Name && column.IsText))
                )
                .MinBy(column => column.Known)
                ?? (
                    hasHeader
                        ? null
                        : others.Find(column =>
                            column.IsText
                            && column.Cells.TrueForAll(cell => cell.Any(char.IsLetter))
                            && column.Index < 2
                        )
                );

        // In a wide table CODE or SYM may be a ticker, with prices under it.
        var holdsPrices =
            options.SymbolColumn is null
            && symbol is { IsText: false }
            && symbol.Numbers.Exists(number => number % 1 is > 0 or < 0);
        return new KeyColumns(date, clock, holdsPrices ? null : symbol)
        {
            DateParts = [.. parts.Skip(1)],
            HalfOfDay = clock is null
                ? null
                : others.Find(column => Mostly(column, cell => cell.ToUpperInvariant() is "AM" or "PM")),
        };
    }

    public string TimeOf(Row row) =>
        Clock is null || row[Clock.Index] is not { Length: > 0 } clock
            ? DateOf(row)
            : $"{DateOf(row)} {(!clock.All(char.IsAsciiDigit) ? clock : PackedClockDigits == 2 ? clock + ":00" : clock.PadLeft(PackedClockDigits, '0'))}{(HalfOfDay is null ? "" : row[HalfOfDay.Index])}";

    /// <summary>Whether a clock without colons counts hours, as in 9, minutes, as in 930, or seconds, as in 93000.</summary>
    private int PackedClockDigits { get; } =
        Clock?.Cells.Exists(cell => cell.Length > 4) == true ? 6
        : Clock?.Numbers.TrueForAll(number => number <= 24) == true ? 2
        : 4;

    private string DateOf(Row row) =>
        DateParts.Aggregate(row[Date!.Index], (date, part) => $"{date}-{row[part.Index]}");

    public static bool IsWritten(Column column) => Mostly(column, cell => TimeText.TryParse(cell) is not null);

    private static bool Mostly(Column column, Func<string, bool> test) =>
        column.Cells.Count(test) * 2 > column.Cells.Count;

    private static bool IsClock(Column column, Column date) =>
        column.Role == Role.Time
            ? Mostly(column, cell =>
                TimeText.IsTimeOfDay(cell) || (cell.Length is > 0 and <= 6 && cell.All(char.IsAsciiDigit))
            )
            : column.Index == date.Index + 1 && Mostly(column, TimeText.IsTimeOfDay);

    private static Column? FindDate(List<Column> columns, ReadReport report)
    {
        bool HasClock(Column column) =>
            Mostly(column, cell =>
                TimeText.TryParse(cell) is { TimeOfDay.Ticks: > 0 } || TimeCell.Of(cell).Number > 3e8m
            );

        // A date beside a full time would put all of a day's rows at midnight.
        var named = columns.FindAll(column =>
            column.Role is Role.Date or Role.Time
            && Mostly(column, cell => TimeCell.Of(cell) is { Written: not null } or { Number: > 100 or < 0 })
        );
        if (named.OrderByDescending(HasClock).ThenBy(column => column.Known).FirstOrDefault() is { } best)
        {
            return named.Exists(other =>
                    other != best && other.Known == best.Known && !other.Cells.SequenceEqual(best.Cells)
                )
                    ? throw report.Error(
                        $"it has several columns named {best.Title}, so tables may stand side by side. Pass --time-column and --column with their numbers."
                    )
                : IsWritten(best) || !columns.Exists(IsWritten) || best.Numbers.Exists(number => number > 2200) ? best
                : columns.Find(IsWritten);
        }

        // Unnamed numbers are times only if they keep one direction, which prices and volumes do not for long.
        static bool KeepsDirection(Column column) =>
            column
                .Numbers.Zip(column.Numbers.Skip(1), (a, b) => Math.Sign(double.IsNaN(b - a) ? 0 : b - a))
                .Where(sign => sign != 0)
                .Distinct()
                .Count() == 1;
        static bool IsLeadingStamp(Column column) =>
            column.Index == 0 && column.Numbers.TrueForAll(number => number > 1e5 && number % 1 == 0);
        static bool HasSizeOfTimes(Column column) =>
            column.Cells.TrueForAll(TimeReading.CouldBeTime)
            && (
                column.Labels.TrueForAll(label => label == "")
                || column.Numbers.TrueForAll(number => number < 2200 || number > 1e5)
                || (column.Numbers.Count >= 10 && column.Numbers.Min() > 20_000)
            );
        return columns.Find(IsWritten)
            ?? columns
                .Where(column =>
                    columns.Count > 1
                    && column.Role is null
                    && HasSizeOfTimes(column)
                    && (KeepsDirection(column) || IsLeadingStamp(column))
                )
                .OrderByDescending(column => column.Numbers[0] > 1e11)
                .FirstOrDefault()
            ?? columns.Find(column => column.Role is Role.Date or Role.Time && !column.CountsRows);
    }
}
