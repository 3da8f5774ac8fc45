using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Ingest.Files;

/// <summary>Decides which columns of a table hold the time, the symbol and the values, and makes ticks of them.</summary>
internal static class CsvPrices
{
    public static List<Tick> Read(string text, string defaultSymbol, ReadOptions options, ReadReport report)
    {
        var table = CsvTable.Parse(text, report);
        if (table.Header.Cells.Any(cell => Times.TryParse(cell, TimeZoneInfo.Utc) is not null))
        {
            throw report.Error(table.Header.Line, "the first row holds data. Add a header, such as date,close.");
        }

        var timeColumns = TimeColumns(table, report);
        var symbolColumn = table.Find("symbol", "ticker", "stocksymbol");
        var valueColumns = ValueColumns(table, [.. timeColumns, symbolColumn ?? -1], options, report);
        if (symbolColumn is not null && valueColumns.Count > 1)
        {
            throw report.Error("it has a symbol column, so only one --column can hold the values.");
        }

        var times = table.Rows.Select((row, index) => timeColumns.Count == 0 ? MarketFile.TimeOfRow(index) : TimeOf(row, timeColumns, options.Zone, report)).ToList();
        var order = Enumerable.Range(0, times.Count);
        var ticks = new List<Tick>();
        foreach (var column in valueColumns)
        {
            var values = new ValueColumn(table, column, options, report);
            report.Note($"{values.Description}, " + (timeColumns.Count == 0 ? "rows numbered as days from 1900-01-01" : $"times from {string.Join(" and ", timeColumns.Select(table.NameOf))}"));

            // In a file with the newest row first, rows of equal time are in reverse too.
            foreach (var index in times[0] > times[^1] ? order.Reverse() : order)
            {
                var symbol = symbolColumn is { } own ? table.Rows[index][own] : valueColumns.Count > 1 ? table.Header[column] : defaultSymbol;
                var (tick, problem) = values.At(index, new Tick(symbol, times[index]));
                if (tick is null)
                {
                    report.Skip($"line {table.Rows[index].Line}", problem!);
                }
                else
                {
                    ticks.Add(tick);
                }
            }
        }

        return ticks;
    }

    private static List<int> TimeColumns(CsvTable table, ReadReport report)
    {
        if (table.Find("date") is { } date && table.Find("time") is { } time)
        {
            return [date, time];
        }

        if (table.Find("datetime", "timestamp", "date", "time", "opentime") is { } named)
        {
            return [named];
        }

        return table.Header.Cells.Length == 1 ? []
            : table.Rows[0][0].Length >= 10 && table.Rows[0][0][4] == '-' ? [0]
            : throw report.Error(table.Header.Line, "no column is named date, time or timestamp. Rename the one that holds the time.");
    }

    private static List<int> ValueColumns(CsvTable table, int[] taken, ReadOptions options, ReadReport report)
    {
        var free = Enumerable.Range(0, table.Header.Cells.Length).Where(column => !taken.Contains(column) && table.Header[column] != "").ToList();
        var choices = string.Join(", ", free.Take(30).Select(table.NameOf));
        if (options.Columns.Count > 0)
        {
            return [.. options.Columns.Select(name => table.Find(CsvTable.Plain(name)) ?? throw report.Error($"there is no column {ReadReport.Quote(name)}. It has {choices}."))];
        }

        var known = options.Values is null or ValueKind.Prices
            ? table.Find([.. ValueColumn.PriceNames, .. ValueColumn.ReturnNames])
            : table.Find([.. ValueColumn.ReturnNames, .. ValueColumn.PriceNames]);
        return known is { } column ? [column]
            : free.Count == 1 ? free
            : throw report.Error(table.Header.Line, free.Count == 0 ? "it has no column of prices or returns." : $"no column is named close, price or return. Pass --column with one of {choices}.");
    }

    private static DateTime TimeOf(CsvRow row, List<int> columns, TimeZoneInfo zone, ReadReport report)
    {
        var text = string.Join(' ', columns.Select(column => row[column])).Trim();

        // A short number is a year, a month or a spreadsheet's day, and would pass for seconds in 1970.
        var isShortNumber = double.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out var number) && Math.Abs(number) < 1e7;
        return (isShortNumber ? null : Times.TryParse(text, zone))
            ?? throw report.Error(row.Line, $"{ReadReport.Quote(text)} is not a time that can be read without guessing. Write it like 2024-01-31 or 2024-01-31T15:30:00Z.");
    }
}
