using System.Text;
using nietras.SeparatedValues;

namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>Gives the rows of CSV and its relatives.</summary>
internal sealed class DelimitedText
{
    // A line with this many digits is taken for a row of data.
    private const int FewestDigitsInRow = 6;

    private readonly char separator;
    private readonly ReadReport report;

    // This is the line on which the latest row began.
    private int line = 1;

    private DelimitedText(char separator, ReadReport report)
    {
        this.separator = separator;
        this.report = report;
    }

    public static IEnumerable<Row> Read(Source source, Encoding encoding, ReadReport report)
    {
        var separator = Separators.Detect(source, encoding, report);
        if (separator != ',')
        {
            report.Found($"separated by {Separators.NameOf(separator)}");
        }

        return new DelimitedText(separator, report).Rows(source, encoding);
    }

    private IEnumerable<Row> Rows(Source source, Encoding encoding)
    {
        var options = new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            Unescape = true,
            Trim = SepTrim.Outer,
            DisableColCountCheck = true,
        };
        using var text = new BoundedText(source, encoding, report);
        using var reader = Guard(() => options.From(text));
        var readRow = () => reader.MoveNext() ? ToRow(reader.Current) : null;
        while (Guard(readRow) is { } row)
        {
            yield return row;
        }
    }

    private Row ToRow(SepReader.Row parsed)
    {
        line = parsed.LineNumberFrom;
        if (parsed.ColCount > FileLimits.Columns)
        {
            throw report.Error(line, $"the row has more than the limit of {FileLimits.Columns} cells.");
        }

        var cells = new string[parsed.ColCount];
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] = parsed[i].Span.Trim().ToString();
        }

        var spansLines = parsed.Span.ContainsAny('\r', '\n');
        if (spansLines && Array.Exists(cells, SwallowsRows))
        {
            throw OpenQuotation();
        }

        // Several spaces in a row are one separator.
        return new Row(line, separator == ' ' ? Array.FindAll(cells, cell => cell != "") : cells);
    }

    /// <summary>A quoted heading or remark may have several lines, but they do not look like rows.</summary>
    private static bool SwallowsRows(string cell)
    {
        var laterLines = cell.Split('\r', '\n').Skip(1);
        return laterLines.Any(text => text.Count(char.IsAsciiDigit) >= FewestDigitsInRow);
    }

    /// <summary>The library gives up on a row that does not end, as after a quotation mark that is left open.</summary>
    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            throw OpenQuotation();
        }
    }

    private InputException OpenQuotation() => report.Error(line, "a quotation mark is left open here or just below.");
}
