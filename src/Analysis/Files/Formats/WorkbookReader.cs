using System.Globalization;
using ExcelDataReader;
using RegimeMonitor.Analysis.Files.Cells;

namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>Reads the sheets of an Excel workbook as rows of text, and turns any damage into a message.</summary>
internal sealed class WorkbookReader : IDisposable
{
    // A time of day is stored as a time on the day before Excel's first, which is in this year.
    private const int YearOfBareTimes = 1899;

    private readonly ReadReport report;
    private readonly IExcelDataReader reader;

    public WorkbookReader(Stream stream, ReadReport report)
    {
        this.report = report;
        TextEncodings.RegisterCodePages();
        reader = Guard(() => ExcelReaderFactory.CreateReader(stream));
    }

    /// <summary>The name of the current sheet, which at first is the workbook's first.</summary>
    public string SheetName => reader.Name ?? "";

    public bool MoveToNextSheet() => Guard(reader.NextResult);

    /// <summary>Goes back to the top of a sheet, counted from 0.</summary>
    public bool MoveToSheet(int index) =>
        Guard(() =>
        {
            reader.Reset();
            for (var skipped = 0; skipped < index; skipped++)
            {
                if (!reader.NextResult())
                {
                    return false;
                }
            }

            return true;
        });

    /// <summary>The rows of the current sheet. They can be read once after each move.</summary>
    public IEnumerable<Row> Rows()
    {
        for (var line = 1; Guard(reader.Read); line++)
        {
            yield return new Row(line, Guard(CurrentCells));
        }
    }

    public void Dispose() => reader.Dispose();

    private string[] CurrentCells()
    {
        var cells = new string[reader.FieldCount];
        for (var column = 0; column < cells.Length; column++)
        {
            cells[column] = TextOf(reader.GetValue(column), reader.GetNumberFormatString(column));
        }

        return cells;
    }

    /// <summary>It catches nearly everything, since the library has no exception of its own for most damage.</summary>
    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw report.Error(
                $"the workbook is damaged or has a password ({ReadReport.Quote(error.Message)}). "
                    + "Save it again, or as CSV."
            );
        }
    }

    private static string TextOf(object? value, string? format) =>
        value switch
        {
            DateTime time => time.ToString(PatternFor(time), CultureInfo.InvariantCulture),
            double number when IsPercentFormat(format) => NumberText.Unmistakable(100 * number) + "%",
            double number => NumberText.Unmistakable(number),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };

    private static string PatternFor(DateTime time) =>
        time switch
        {
            { Year: YearOfBareTimes } => "HH:mm:ss.fff",
            { TimeOfDay.Ticks: 0 } => "yyyy-MM-dd",
            _ => "yyyy-MM-dd HH:mm:ss.fff",
        };

    /// <summary>A percent sign in quotation marks or after a backslash is only shown, and scales nothing.</summary>
    private static bool IsPercentFormat(string? format)
    {
        if (format is null)
        {
            return false;
        }

        var unquotedParts = format.Split('"').Where((_, index) => index % 2 == 0);
        return unquotedParts
            .Select(part => part.Replace(@"\%", "", StringComparison.Ordinal))
            .Any(part => part.Contains('%', StringComparison.Ordinal));
    }
}
