using System.Globalization;
using System.IO.Compression;
using System.Text;
using RegimeMonitor.Analysis.Files;

namespace RegimeMonitor.Analysis.Tests.Files;

/// <summary>Invented prices, which cross a thousand and the end of a month, and ways to save and read them.</summary>
internal sealed class Fixture
{
    public static (DateTime Day, double Price)[] Clean { get; } =
    [
        .. Enumerable
            .Range(0, 45)
            .Select(day =>
                (new DateTime(2021, 1, 4).AddDays(day), Math.Round(1000 + 25 * Math.Sin(day * 0.9) + day / 4.0, 2))
            )
            .Where(row => row.Item1.DayOfWeek is > 0 and < DayOfWeek.Saturday),
    ];

    public ReadReport Report { get; } = new("prices.csv");

    public string Said => string.Join('\n', Report.Lines);

    /// <summary>A row has the date as {0}, the close as {1}, the open, high and low as {2} to {4}, and its number as {5}.</summary>
    public static string Rows(string row) =>
        string.Concat(
            Clean.Select(
                (entry, index) =>
                {
                    var open = Clean[Math.Max(0, index - 1)].Price + 0.5;
                    return string.Format(
                            CultureInfo.InvariantCulture,
                            row,
                            entry.Day,
                            entry.Price,
                            open,
                            Math.Max(open, entry.Price) + 2,
                            Math.Min(open, entry.Price) - 2,
                            index + 1
                        ) + "\n";
                }
            )
        );

    public static byte[] Gzip(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, string Text)[] files)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in files)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return packed.ToArray();
    }

    /// <summary>A sheet of notes, the prices with their dates as Excel stores them, and a fund's returns in a percent format.</summary>
    public static byte[] Workbook()
    {
        const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Sheet(string rows) => $"<worksheet {Main}><sheetData>{rows}</sheetData></worksheet>";
        static string Text(string text) => $"<c t=\"inlineStr\"><is><t>{text}</t></is></c>";
        return Zip(
            (
                "xl/workbook.xml",
                $"""<workbook {Main} xmlns:r="{Relations}"><sheets><sheet name="Notes" sheetId="1" r:id="a"/><sheet name="Data" sheetId="2" r:id="b"/><sheet name="Fund" sheetId="3" r:id="f"/></sheets></workbook>"""
            ),
            (
                "xl/_rels/workbook.xml.rels",
                $"""<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="a" Type="{Relations}/worksheet" Target="worksheets/a.xml"/><Relationship Id="b" Type="{Relations}/worksheet" Target="worksheets/b.xml"/><Relationship Id="f" Type="{Relations}/worksheet" Target="worksheets/f.xml"/><Relationship Id="c" Type="{Relations}/styles" Target="styles.xml"/></Relationships>"""
            ),
            (
                "xl/styles.xml",
                $"""<styleSheet {Main}><cellXfs><xf numFmtId="0"/><xf numFmtId="14" applyNumberFormat="1"/><xf numFmtId="10" applyNumberFormat="1"/></cellXfs></styleSheet>"""
            ),
            ("xl/worksheets/a.xml", Sheet($"<row>{Text("Invented prices")}</row>")),
            (
                "xl/worksheets/f.xml",
                Sheet(
                    $"""<row>{Text("Date")}{Text("Return (%)")}</row><row><c s="1"><v>45000</v></c><c s="2"><v>0.25</v></c></row><row><c s="1"><v>45001</v></c><c s="2"><v>-0.5</v></c></row>"""
                )
            ),
            (
                "xl/worksheets/b.xml",
                Sheet(
                    $"<row>{Text("Date")}{Text("Close")}</row>"
                        + string.Concat(
                            Clean.Select(row =>
                                FormattableString.Invariant(
                                    $"<row><c s=\"1\"><v>{row.Day.ToOADate()}</v></c><c><v>{row.Price}</v></c></row>"
                                )
                            )
                        )
                )
            )
        );
    }

    public static void AssertClean(FileSeries series) =>
        Assert.Equal(
            Clean.Zip(Clean.Skip(1), (before, now) => (now.Day, Math.Log(now.Price / before.Price))),
            series.Returns.Select(tick => (tick.Time, tick.Return!.Value))
        );

    public List<FileSeries> Read(byte[] content, ReadOptions? options = null) =>
        MarketFile.Read("prices.csv", () => new MemoryStream(content), options ?? new(), Report);

    public List<FileSeries> Read(string text, ReadOptions? options = null) =>
        Read(Encoding.UTF8.GetBytes(text), options);

    public FileSeries One(string text, ReadOptions? options = null) => Assert.Single(Read(text, options));
}
