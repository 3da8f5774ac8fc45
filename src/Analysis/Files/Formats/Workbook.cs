using RegimeMonitor.Analysis.Files.Layout;

namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>Gives the rows of the one sheet of an Excel workbook that holds the data.</summary>
internal static class Workbook
{
    public static IEnumerable<Row> Read(Source source, string? symbol, ReadReport report)
    {
        using var stream = source.Open();
        using var reader = new WorkbookReader(stream, report);
        var sheets = Survey(reader);
        var chosen = Choose(sheets, symbol);

        var name = ReadReport.Quote(chosen.Name);
        report.Found($"sheet {name}");
        if (chosen.Name != symbol && sheets.Count(sheet => sheet.HasTimes) > 1)
        {
            report.Warn($"only the sheet {name} is read. Pass --symbol with the name of another.");
        }

        if (!reader.MoveToSheet(chosen.Index))
        {
            yield break;
        }

        foreach (var row in reader.Rows())
        {
            yield return row;
        }
    }

    private static List<Sheet> Survey(WorkbookReader reader)
    {
        var sheets = new List<Sheet>();
        do
        {
            var head = reader.Rows().Take(TableStart.SampleRows).ToList();
            var hasTimes = head.Exists(RowShape.LooksLikeData);
            var rowsWithNumbers = head.Count(RowShape.HasNumber);
            sheets.Add(new Sheet(Index: sheets.Count, reader.SheetName, hasTimes, rowsWithNumbers));
        } while (reader.MoveToNextSheet());

        return sheets;
    }

    /// <summary>The sheet that the symbol names, else the first with times, else the one with most numbers.</summary>
    private static Sheet Choose(List<Sheet> sheets, string? symbol)
    {
        var named = sheets.FindAll(sheet => sheet.Name == symbol);
        var candidates = named.Count > 0 ? named : sheets;
        return candidates.Find(sheet => sheet.HasTimes)
            ?? candidates.OrderByDescending(sheet => sheet.RowsWithNumbers).First();
    }

    private sealed record Sheet(int Index, string Name, bool HasTimes, int RowsWithNumbers);
}
