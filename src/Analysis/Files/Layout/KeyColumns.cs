using RegimeMonitor.Analysis.Files.Cells;
using RegimeMonitor.Analysis.Files.Formats;

namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>The columns that say when a row is, and of which symbol. A table may lack any of them.</summary>
/// <param name="Date">The column of the whole time, of the date, or of the year alone.</param>
/// <param name="DateParts">The month and the day, where <paramref name="Date"/> has only the year.</param>
/// <param name="Clock">The time of day, where it stands apart from the date.</param>
/// <param name="Symbol">The column of symbols.</param>
internal sealed record KeyColumns(Column? Date, List<Column> DateParts, ClockColumn? Clock, Column? Symbol)
{
    // Without a header, symbols are looked for in this many columns on the left.
    private const int LeadingColumns = 2;

    public static KeyColumns Find(List<Column> columns, ReadOptions options, ReadReport report)
    {
        var (date, dateParts) = FindDate(columns, options.TimeColumn, report);
        var clock = date is null ? null : ClockColumn.Find(columns, date);
        var symbol = options.SymbolColumn is null
            ? FindSymbol(columns.FindAll(column => column != date && column != clock?.Column))
            : Columns.Named(columns, options.SymbolColumn, report)[0];
        return new KeyColumns(date, dateParts, clock, symbol);
    }

    public bool IsDateOrClock(Column column) => column == Date || column == Clock?.Column;

    public bool Contains(Column column) => IsDateOrClock(column) || column == Symbol || DateParts.Contains(column);

    /// <summary>Whether the table's first rows go back in time, with each read in the first way that fits it.</summary>
    public bool IsNewestFirst()
    {
        if (Date is null)
        {
            return false;
        }

        return TimeOrder.IsNewestFirst(Date.Cells.Select(FirstReadingOf).OfType<DateTime>());
    }

    /// <summary>The row's time, joined from all its columns, or null if the table has no times.</summary>
    public TimeCell? TimeOf(Row row)
    {
        if (Date is null)
        {
            return null;
        }

        var date = row[Date.Index];
        foreach (var part in DateParts)
        {
            date = $"{date}-{row[part.Index]}";
        }

        return TimeCell.Of(Clock is null ? date : Clock.AppendTo(date, row));
    }

    private static DateTime? FirstReadingOf(string text)
    {
        var cell = TimeCell.Of(text);
        return TimeReading.All.Select(reading => reading.Read(cell)).FirstOrDefault(time => time is not null);
    }

    private static (Column? Date, List<Column> Parts) FindDate(List<Column> columns, string? given, ReadReport report)
    {
        if (given is not null)
        {
            return (Columns.Named(columns, given, report)[0], []);
        }

        var parts = DateColumn.FindParts(columns);
        return parts.Count > 1 ? (parts[0], parts[1..]) : (DateColumn.Find(columns, report), []);
    }

    private static Column? FindSymbol(List<Column> columns)
    {
        var symbol = columns.Where(IsNamedAsSymbol).MinBy(column => column.Known) ?? columns.Find(LooksLikeSymbols);

        // In a wide table, CODE or SYM may be a ticker with prices under it.
        return symbol is null || HoldsPrices(symbol) ? null : symbol;
    }

    private static bool IsNamedAsSymbol(Column column) =>
        column.Role == Role.Symbol || (column.Role == Role.Name && column.IsText);

    private static bool LooksLikeSymbols(Column column) =>
        !column.IsUnderHeader
        && column.Index < LeadingColumns
        && column.IsText
        && column.Cells.TrueForAll(cell => cell.Any(char.IsLetter));

    /// <summary>A symbol may be a whole number, as in Tokyo or Shanghai, but it has no fraction.</summary>
    private static bool HoldsPrices(Column column) =>
        !column.IsText && column.Numbers.Exists(number => double.IsFinite(number) && !double.IsInteger(number));
}
