using RegimeMonitor.Analysis.Files.Formats;
using RegimeMonitor.Analysis.Files.Tables;

namespace RegimeMonitor.Analysis.Files;

/// <summary>The quotes in a file, as the reader for its format found them and still in the file's order.</summary>
/// <param name="BySymbol">The quotes of each symbol. A symbol may have none.</param>
/// <param name="AreTicks">Whether the file has tick lines, and not a table.</param>
internal sealed record FileContent(List<Quotes> BySymbol, bool AreTicks)
{
    public static FileContent Read(Source file, ReadOptions options, ReadReport report)
    {
        using var spool = new Spool();
        var repeatable = MakeRepeatable(file, spool);
        try
        {
            var unpacked = new Archives(spool, options.Symbol, report).Unpack(repeatable);
            return ReadByFormat(unpacked, options, report);
        }
        catch (InvalidDataException error)
        {
            throw report.Error($"the archive is damaged or cut short ({error.Message.TrimEnd('.')}).");
        }
        catch (InvalidOperationException error) when (IsFromJsonLibrary(error))
        {
            throw report.Error("a JSON string in it is not valid Unicode.");
        }
    }

    /// <summary>Detection reads the start of a file several times, so a pipe has to be copied.</summary>
    private static Source MakeRepeatable(Source file, Spool spool)
    {
        using var stream = file.Open();
        return stream.CanSeek ? file : file with { Open = spool.Copy(stream) };
    }

    private static FileContent ReadByFormat(Source source, ReadOptions options, ReadReport report)
    {
        var defaultSymbol = Path.GetFileNameWithoutExtension(source.Name);
        if (Archives.IsWorkbook(source))
        {
            return OfTable(Workbook.Read(source, options.Symbol, report));
        }

        var encoding = TextEncodings.Detect(source, report);
        var head = source.HeadAsText(Source.HeadLength, encoding);
        if (!DescribesTable(options) && TickLines.Recognizes(head))
        {
            return new FileContent(TickLines.Read(source, encoding, defaultSymbol, options, report), AreTicks: true);
        }

        if (JsonRecords.Recognizes(head))
        {
            return OfTable(JsonRecords.Read(source, encoding, options.Symbol, report));
        }

        return OfTable(DelimitedText.Read(source, encoding, report));

        FileContent OfTable(IEnumerable<Row> rows) =>
            new(Table.Read(rows, defaultSymbol, options, report), AreTicks: false);
    }

    /// <summary>Whether the user has said something that applies only to a table.</summary>
    private static bool DescribesTable(ReadOptions options) =>
        options.Columns.Count > 0
        || options.TimeColumn is not null
        || options.SymbolColumn is not null
        || options.DateFormat is not null;

    private static bool IsFromJsonLibrary(Exception error) =>
        error.Source?.StartsWith("System.Text.Json", StringComparison.Ordinal) == true;
}
