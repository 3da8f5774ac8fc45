using System.IO.Compression;

namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>A file's name, and a way to read it from its start as often as needed.</summary>
internal sealed record Source(string Name, Func<Stream> Open)
{
    public byte[] Head(int length)
    {
        using var stream = Open();
        var head = new byte[length];
        return head[..stream.ReadAtLeast(head, length, throwOnEndOfStream: false)];
    }
}

/// <summary>Looks through gzip and zip, which it knows by their first bytes.</summary>
internal static class Archives
{
    public static bool IsWorkbook(Source source) =>
        source.Head(4) switch
        {
            [0xD0, 0xCF, 0x11, 0xE0] => true,
            [(byte)'P', (byte)'K', 3, 4] => Entries(source)
                .Exists(entry => entry.Name.StartsWith("xl/workbook.", StringComparison.Ordinal)),
            _ => false,
        };

    /// <summary>The file inside, or the file itself.</summary>
    public static Source Unpack(Source source, Spool spool, ReadOptions options, ReadReport report) =>
        source.Head(4) switch
        {
            [0x1F, 0x8B, ..] => Gunzip(source, spool, options, report),
            [(byte)'P', (byte)'K', 3 or 5, 4 or 6] => Unzip(source, spool, options, report),
            _ => source,
        };

    private static long LimitOf(Source source)
    {
        using var stream = source.Open();
        return Math.Max(FileLimits.FreeExpansion, stream.Length * FileLimits.Expansion);
    }

    private static InputException TooLarge(ReadReport report) =>
        report.Error(
            $"it unpacks to more than {FileLimits.Expansion} times its size, which is the limit. If it is market data, unpack it first."
        );

    private static List<(string Name, long Length)> Entries(Source source)
    {
        using var zip = new ZipArchive(source.Open());
        return [.. zip.Entries.Select(entry => (entry.FullName, entry.Length))];
    }

    private static Source Gunzip(Source source, Spool spool, ReadOptions options, ReadReport report)
    {
        // Unpacked before any of it is parsed, so that a bomb is refused at the speed of unpacking.
        using var content = new GZipStream(source.Open(), CompressionMode.Decompress);
        var name = source.Name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? source.Name[..^3] : source.Name;
        var inside = new Source(name, spool.Copy(content, LimitOf(source)) ?? throw TooLarge(report));
        report.Found("gzip");
        return IsWorkbook(inside) ? Unpack(inside, spool, options, report) : inside;
    }

    private static Source Unzip(Source source, Spool spool, ReadOptions options, ReadReport report)
    {
        // No entry unpacks to more than the length that it declares.
        var entries = Entries(source);
        if (entries.Sum(entry => (double)(ulong)entry.Length) > LimitOf(source))
        {
            throw TooLarge(report);
        }

        if (IsWorkbook(source))
        {
            return source;
        }

        var files = entries.Select(entry => entry.Name).Where(name => !IsClutter(name)).ToList();
        if (entries.Exists(entry => entry.Name == "mimetype"))
        {
            throw report.Error("it is an OpenDocument file. Save it as .xlsx or CSV.");
        }

        var chosen =
            files.Count == 1
                ? files[0]
                : files.Find(name => Path.GetFileNameWithoutExtension(name) == options.Symbol)
                    ?? throw report.Error(
                        files.Count == 0
                            ? "the archive holds no data file."
                            : $"the archive holds {ReadReport.Some(files.ConvertAll(ReadReport.Quote))}. Pass --symbol with the name of one, less its extension."
                    );
        report.Found($"{ReadReport.Quote(chosen)} in the archive");

        using var zip = new ZipArchive(source.Open());
        using var content = zip.GetEntry(chosen)!.Open();
        var inside = new Source(
            Path.GetFileName(chosen),
            spool.Copy(content, LimitOf(source)) ?? throw TooLarge(report)
        );
        return IsWorkbook(inside) ? Unpack(inside, spool, options, report) : inside;
    }

    private static bool IsClutter(string path) =>
        path.StartsWith("__MACOSX", StringComparison.Ordinal)
        || Path.GetFileName(path) is "" or ['.', ..]
        || ((string[])["readme", "license", "checksum"]).Any(word =>
            Path.GetFileName(path).Contains(word, StringComparison.OrdinalIgnoreCase)
        );
}
