using nietras.SeparatedValues;

namespace RegimeMonitor.Ingest.Files;

internal sealed record CsvRow(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>A header and its rows, as text.</summary>
internal sealed record CsvTable(CsvRow Header, List<CsvRow> Rows)
{
    public static CsvTable Parse(string text, ReadReport report)
    {
        var first = text.AsSpan().TrimStart();
        var header = (first.IndexOfAny('\r', '\n') is >= 0 and var end ? first[..end] : first).ToString();
        var separator = ",;\t|".MaxBy(candidate => header.Count(c => c == candidate));
        var options = new SepReaderOptions(new Sep(separator)) { HasHeader = false, Unescape = true, Trim = SepTrim.All, DisableColCountCheck = true };
        var rows = new List<CsvRow>();
        try
        {
            using var reader = options.FromText(text);
            foreach (var row in reader)
            {
                if (row[..].ToStringsArray() is var cells && Array.Exists(cells, cell => cell != ""))
                {
                    rows.Add(new CsvRow(row.LineNumberFrom, cells));
                }
            }
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            throw report.Error(rows.LastOrDefault()?.Line + 1 ?? 1, "the row is too long. Is a quotation mark left open?");
        }

        // More cells than names means a separator inside a cell, and every later column would be misread.
        if (rows.Find(row => row.Cells.Skip(rows[0].Cells.Length).Any(cell => cell != "")) is { } ragged)
        {
            throw report.Error(ragged.Line, $"the row has {ragged.Cells.Length} cells, and the header on line {rows[0].Line} has {rows[0].Cells.Length}. The first line must be the header.");
        }

        return rows.Count > 1 ? new CsvTable(rows[0], rows[1..]) : throw report.Error("it needs a header and at least one row.");
    }

    /// <summary>The column with the first of these names that there is, whatever its case and punctuation.</summary>
    public int? Find(params string[] names) => names
        .Select(name => Array.FindIndex(Header.Cells, cell => Plain(cell) == name))
        .Cast<int?>()
        .FirstOrDefault(column => column >= 0);

    public static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    public string NameOf(int column) => ReadReport.Quote(Header[column]);
}
