using System.Globalization;
using CsCheck;
using RegimeMonitor.Analysis.Files;
using static RegimeMonitor.Analysis.Tests.Files.CleanPrices;
using static RegimeMonitor.Analysis.Tests.Files.Packing;

namespace RegimeMonitor.Analysis.Tests.Files;

/// <summary>A damaged or oversized file gives sound returns or a message, and never a crash.</summary>
public sealed class DamageTests
{
    private static readonly int Cases = int.Parse(
        Environment.GetEnvironmentVariable("REGIME_TEST_FUZZ") ?? "2000",
        CultureInfo.InvariantCulture
    );

    private static readonly string[] SoundTexts =
    [
        "Title\n\nDate,Time,Ticker,Open,Close\n" + FewRows("{0:dd/MM/yy},9:30 PM,A,{2},\"{1:N2}\""),
        "Price;Close;Close\nTicker;A;B\nDate;;\n" + FewRows("{0:d MMM yyyy};{1};-{5}%"),
        FewRows("{0:yyyyMMdd}\t{2}\t{3}\t{4}\t{1}"),
        "return\n" + FewRows("0.0{5}"),
        "time bid ask\n" + FewRows("17000000{5:00} {4} {3}"),
        FewRows("""{{"symbol":"A\u00e9","time":"{0:o}Z","price":{1},"rebase":false}}"""),
        $"{{\"a\":[{FewRows("""{{"t":"{0:yyyy-MM-dd}","c":{1}}},""")}]}}",
        """{"a":{"columns":["t","c"],"index":[1,2],"data":[[1700000000,1],[1700000001,2]]},"""
            + """ "b":{"t":["2020-01-01","2020-01-02"],"c":{"0":1,"1":2}}}""",
        $"[{FewRows("[17000000{5:00}000,{2},{3},{4},{1}],")}]",
    ];

    private static readonly byte[][] SoundFiles =
    [
        .. SoundTexts.Select(Utf8),
        Gzip(Utf8(FewRows("{0:yyyy-MM-dd},{1}"))),
        Zip(("a.csv", FewRows("{0:yyyy-MM-dd},{1}"))),
        SampleWorkbook.Bytes(),
    ];

    // Each of these means something to one of the parsers.
    private static readonly string[] Insertions =
    [
        .. "\"|,|;|\n|\r|\t| |-|.|:|0|9999999999999999999|1e999|0001-01-01|9999-12-31".Split('|'),
        .. "Date|Close|{|}|[|]|\\ud800|%|(|Q|é|年|１|\0".Split('|'),
    ];

    // Most edits remove a few bytes at most, and some remove about a row or more.
    private static readonly int[] RemovedLengths = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 15, 30, 45];

    // Half of the files are read with no options.
    private static readonly ReadOptions[] Options =
    [
        new(),
        new(),
        new()
        {
            Bar = Bar.TryParse("1w"),
            GivenZone = TimeZoneInfo.FindSystemTimeZoneById("Asia/Tehran"),
            From = new(2021, 1, 5),
        },
        new() { Columns = ["2"], DateFormat = "ddMMyyyy" },
    ];

    [Fact]
    public void A_damaged_file_gives_finite_returns_in_order_or_a_message()
    {
        var insertion = Gen.OneOf(AnyOf(Insertions).Select(Utf8), Gen.Byte.Array[0, 2]);
        var edit = Gen.Select(Gen.Double[0, 1], AnyOf(RemovedLengths), insertion, (place, removed, inserted) =>
            new Edit(place, removed, inserted)
        );
        var damagedFile = Gen.Select(AnyOf(SoundFiles), edit.Array[1, 6], ApplyEdits);
        var seriesRead = 0;

        Gen.Select(damagedFile, AnyOf(Options))
            .ForAll(Cases, test =>
            {
                var (content, options) = test;
                var all = ReadUnlessRefused(content, options);
                all.ForEach(AssertFiniteAndInOrder);
                seriesRead += all.Count;
            });

        // The test would show little if nearly every file were refused.
        Assert.InRange(seriesRead, Cases / 10, int.MaxValue);
    }

    [Fact]
    public void A_huge_line_or_a_bomb_is_refused_at_its_limit()
    {
        var blank = new string('\n', 40 << 20);
        (byte[] Content, string Cause)[] files =
        [
            (Utf8("date,close\n" + new string('1', 3 << 20)), "line 2: the line is longer than the limit of 1048576"),
            (Utf8($"[{{\"a\":\"{new string('x', 3 << 20)}\"}}]"), "longer than the limit of 1048576"),
            (Utf8(new string(',', 100_000) + "\n"), "limit of 20000 cells"),
            (Gzip(Utf8(blank)), "more than 100 times its size"),
            (Zip(("xl/workbook.xml", blank)), "more than 100 times its size"),
        ];

        Assert.All(files, file => new Fixture().AssertRefused(file.Content, file.Cause));
    }

    [Fact]
    public void An_archive_that_is_cut_short_is_refused()
    {
        var text = Rows("{0:yyyy-MM-dd},{1}");
        byte[][] archives = [Gzip(Utf8(text)), Zip(("a.csv", text))];

        Assert.All(archives, archive => new Fixture().AssertRefused(archive[..^40], "cut short"));
    }

    private static string FewRows(string format) => string.Join('\n', Rows(format).Split('\n')[5..13]) + "\n";

    private static Gen<T> AnyOf<T>(T[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    private static byte[] ApplyEdits(byte[] file, Edit[] edits) =>
        edits.Aggregate(file, (bytes, edit) => edit.ApplyTo(bytes));

    /// <summary>A file that is refused gives no series, and its message must name it.</summary>
    private static List<FileSeries> ReadUnlessRefused(byte[] content, ReadOptions options)
    {
        try
        {
            return new Fixture().Read(content, options);
        }
        catch (InputException error)
        {
            Assert.StartsWith("prices.csv", error.Message, StringComparison.Ordinal);
            return [];
        }
    }

    private static void AssertFiniteAndInOrder(FileSeries series)
    {
        var returns = series.Returns.ToList();
        Assert.All(returns, tick => Assert.InRange(tick.Return!.Value, -1e6, 1e6));
        Assert.Equal(returns.OrderBy(tick => tick.Time), returns);
    }

    /// <summary>Replaces some bytes of a file with others, at a place that is a share of the file's length.</summary>
    private sealed record Edit(double Place, int RemovedLength, byte[] Inserted)
    {
        public byte[] ApplyTo(byte[] file)
        {
            var start = (int)(Place * file.Length);
            var end = Math.Min(file.Length, start + RemovedLength);
            return [.. file[..start], .. Inserted, .. file[end..]];
        }
    }
}
