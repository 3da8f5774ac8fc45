using System.IO.Compression;

namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>Unpacks gzip and zip, which it knows by their first bytes.</summary>
/// <param name="spool">Holds what is unpacked.</param>
/// <param name="symbol">Chooses among the files of a zip, by their names.</param>
/// <param name="report">Receives what was unpacked, and makes the errors.</param>
internal sealed class Archives(Spool spool, string? symbol, ReadReport report)
{
    private const int SignatureLength = 4;
    private const string GzipExtension = ".gz";

    private static readonly string[] NamesOfClutter = ["readme", "license", "checksum"];

    /// <summary>Whether it is an .xls file, or an .xlsx file, which is a zip of known parts.</summary>
    public static bool IsWorkbook(Source source) =>
        source.Head(SignatureLength) switch
        {
            [0xD0, 0xCF, 0x11, 0xE0] => true,
            [(byte)'P', (byte)'K', 3, 4] => EntriesOf(source).Exists(IsMainPartOfWorkbook),
            _ => false,
        };

    /// <summary>The file inside an archive. Any other file, and a workbook, is given back as it is.</summary>
    public Source Unpack(Source source) =>
        source.Head(SignatureLength) switch
        {
            [0x1F, 0x8B, ..] => Gunzip(source),
            [(byte)'P', (byte)'K', 3 or 5, 4 or 6] => Unzip(source),
            _ => source,
        };

    private Source Gunzip(Source archive)
    {
        var hasExtension = archive.Name.EndsWith(GzipExtension, StringComparison.OrdinalIgnoreCase);
        var name = hasExtension ? archive.Name[..^GzipExtension.Length] : archive.Name;
        using var content = new GZipStream(archive.Open(), CompressionMode.Decompress);
        var inside = Extract(archive, name, content);
        report.Found("gzip");
        return CheckNestedWorkbook(inside);
    }

    private Source Unzip(Source archive)
    {
        // No entry unpacks to more than the length that it declares. A forged length may be negative or overflow a sum.
        var entries = EntriesOf(archive);
        var declaredLength = entries.Sum(entry => (double)(ulong)entry.Length);
        if (declaredLength > LimitOf(archive))
        {
            throw TooLarge();
        }

        if (IsWorkbook(archive))
        {
            return archive;
        }

        if (entries.Exists(entry => entry.Path == "mimetype"))
        {
            throw report.Error("it is an OpenDocument file. Save it as .xlsx or CSV.");
        }

        var path = Choose([.. entries.Select(entry => entry.Path).Where(path => !IsClutter(path))]);
        report.Found($"{ReadReport.Quote(path)} in the archive");

        using var zip = new ZipArchive(archive.Open());
        using var content = zip.Entries.First(entry => entry.FullName == path).Open();
        var inside = Extract(archive, Path.GetFileName(path), content);
        return CheckNestedWorkbook(inside);
    }

    private string Choose(List<string> paths)
    {
        if (paths.Count == 0)
        {
            throw report.Error("the archive holds no data file.");
        }

        if (paths.Count == 1)
        {
            return paths[0];
        }

        return paths.Find(path => Path.GetFileNameWithoutExtension(path) == symbol)
            ?? throw report.Error(
                $"the archive holds {ReadReport.Some(paths.ConvertAll(ReadReport.Quote))}. "
                    + "Pass --symbol with the name of one, less its extension."
            );
    }

    /// <summary>All is unpacked before any is parsed, so that a bomb is refused at the speed of unpacking.</summary>
    private Source Extract(Source archive, string name, Stream content)
    {
        var open = spool.TryCopy(content, LimitOf(archive)) ?? throw TooLarge();
        return new Source(name, open);
    }

    /// <summary>A workbook inside an archive may be a zip in its turn, whose size must be checked too.</summary>
    private Source CheckNestedWorkbook(Source inside) => IsWorkbook(inside) ? Unpack(inside) : inside;

    private InputException TooLarge() =>
        report.Error(
            $"it unpacks to more than {FileLimits.Expansion} times its size, which is the limit. "
                + "If it is market data, unpack it first."
        );

    private static long LimitOf(Source archive)
    {
        using var stream = archive.Open();
        return Math.Max(FileLimits.FreeExpansion, stream.Length * FileLimits.Expansion);
    }

    private static List<Entry> EntriesOf(Source archive)
    {
        using var zip = new ZipArchive(archive.Open());
        return [.. zip.Entries.Select(entry => new Entry(entry.FullName, entry.Length))];
    }

    private static bool IsMainPartOfWorkbook(Entry entry) =>
        entry.Path.StartsWith("xl/workbook.", StringComparison.Ordinal);

    private static bool IsClutter(string path)
    {
        var name = Path.GetFileName(path);
        var isFolder = name == "";
        var isHidden = name.StartsWith('.') || path.StartsWith("__MACOSX", StringComparison.Ordinal);
        return isFolder
            || isHidden
            || NamesOfClutter.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase));
    }

    private sealed record Entry(string Path, long Length);
}
