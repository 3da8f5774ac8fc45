using System.Globalization;
using ExcelDataReader;
using RegimeMonitor.Ingest.Files.Cells;
using RegimeMonitor.Ingest.Files.Layout;

namespace RegimeMonitor.Ingest.Files.Formats;

/// <summary>The first sheet of an Excel workbook that has a table.</summary>
internal static class Workbook
{
    public static IEnumerable<Row> Read(Source source, ReadReport report)
    {
        TextEncodings.Register();
        T Guard<T>(Func<T> read)
        {
            try
            {
                return read();
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // The library has no exception of its own for most kinds of damage.
                throw report.Error($"the workbook is damaged or has a password ({ReadReport.Quote(error.Message)}). Save it again, or as CSV.");
            }
        }

        using var stream = source.Open();
        using var reader = Guard(() => ExcelReaderFactory.CreateReader(stream));
        var line = 0;
        Row? Next() => Guard(() => reader.Read() ? new Row(++line, [.. Enumerable.Range(0, reader.FieldCount).Select(column => TextOf(reader.GetValue(column)))]) : null);
        List<Row> Head()
        {
            line = 0;
            return [.. Enumerable.Range(0, TableStart.SampleRows).Select(_ => Next()).TakeWhile(row => row is not null).OfType<Row>()];
        }

        var (head, sheet) = (Head(), reader.Name);
        while (!head.Exists(TableStart.LooksLikeData) && Guard(reader.NextResult))
        {
            (head, sheet) = (Head(), reader.Name);
        }

        report.Found($"sheet {ReadReport.Quote(sheet ?? "")}{(reader.ResultsCount > 1 ? $" of {reader.ResultsCount}" : "")}");
        foreach (var row in head)
        {
            yield return row;
        }

        while (head.Count == TableStart.SampleRows && Next() is { } row)
        {
            yield return row;
        }
    }

    private static string TextOf(object? value) => value switch
    {
        // A time of day is stored as a time on the day before the first.
        DateTime { Year: 1899 } time => time.ToString("HH:mm:ss.fff", CultureInfo.InvariantCulture),
        DateTime time => time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture),
        double number => NumberText.Unmistakable(number),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
    };
}
