using System.Globalization;
using ExcelDataReader;
using RegimeMonitor.Analysis.Files.Cells;
using RegimeMonitor.Analysis.Files.Layout;

namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>The sheet of an Excel workbook that <c>--symbol</c> names, or else the first that has a table.</summary>
internal static class Workbook
{
    public static IEnumerable<Row> Read(Source source, string? symbol, ReadReport report)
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
                throw report.Error(
                    $"the workbook is damaged or has a password ({ReadReport.Quote(error.Message)}). Save it again, or as CSV."
                );
            }
        }

        using var stream = source.Open();
        using var reader = Guard(() => ExcelReaderFactory.CreateReader(stream));
        var line = 0;
        Row? Next() =>
            Guard(() =>
                reader.Read()
                    ? new Row(
                        ++line,
                        [
                            .. Enumerable
                                .Range(0, reader.FieldCount)
                                .Select(column =>
                                    TextOf(reader.GetValue(column), reader.GetNumberFormatString(column))
                                ),
                        ]
                    )
                    : null
            );
        List<Row> Head()
        {
            line = 0;
            return
            [
                .. Enumerable
                    .Range(0, TableStart.SampleRows)
                    .Select(_ => Next())
                    .TakeWhile(row => row is not null)
                    .OfType<Row>(),
            ];
        }

        var sheets = new List<(string Name, bool HasTimes, int Numbers)>();
        do
        {
            var rows = Head();
            sheets.Add(
                (
                    reader.Name ?? "",
                    rows.Exists(TableStart.LooksLikeData),
                    rows.Count(row => row.Cells.Any(cell => NumberText.Of(cell).IsNumber))
                )
            );
        } while (Guard(reader.NextResult));

        var chosen = sheets
            .Index()
            .MaxBy(sheet =>
                (sheet.Item.Name == symbol, sheet.Item.HasTimes, sheet.Item.HasTimes ? 0 : sheet.Item.Numbers)
            )
            .Index;
        report.Found($"sheet {ReadReport.Quote(sheets[chosen].Name)}");
        if (sheets[chosen].Name != symbol && sheets.Count(sheet => sheet.HasTimes) > 1)
        {
            report.Warn(
                $"only the sheet {ReadReport.Quote(sheets[chosen].Name)} is read. Pass --symbol with the name of another."
            );
        }

        var head = Guard(() =>
        {
            reader.Reset();
            return Enumerable.Range(0, chosen).All(_ => reader.NextResult());
        })
            ? Head()
            : [];
        foreach (var row in head)
        {
            yield return row;
        }

        while (head.Count == TableStart.SampleRows && Next() is { } row)
        {
            yield return row;
        }
    }

    private static string TextOf(object? value, string? format) =>
        value switch
        {
            // A time of day is stored as a time on the day before the first.
            DateTime { Year: 1899 } time => time.ToString("HH:mm:ss.fff", CultureInfo.InvariantCulture),
            DateTime time => time.ToString(
                time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.fff",
                CultureInfo.InvariantCulture
            ),

            // A percent sign in quotation marks is only shown, and scales nothing.
            double number
                when format
                    ?.Split('"')
                    .Where((_, part) => part % 2 == 0)
                    .Any(part =>
                        part.Replace("\\%", "", StringComparison.Ordinal).Contains('%', StringComparison.Ordinal)
                    ) == true => NumberText.Unmistakable(100 * number) + "%",
            double number => NumberText.Unmistakable(number),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };
}
