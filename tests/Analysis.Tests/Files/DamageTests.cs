using System.Text;
using CsCheck;
using RegimeMonitor.Analysis.Files;
using static RegimeMonitor.Analysis.Tests.Files.Fixture;

namespace RegimeMonitor.Analysis.Tests.Files;

public sealed class DamageTests
{
    private static readonly int Cases = int.Parse(
        Environment.GetEnvironmentVariable("REGIME_TEST_FUZZ") ?? "2000",
        System.Globalization.CultureInfo.InvariantCulture
    );

    private static readonly byte[][] Seeds =
    [
        .. (
            (string[])
                [
                    "Title\n\nDate,Time,Ticker,Open,Close\n" + Short("{0:dd/MM/yy},9:30 PM,A,{2},\"{1:N2}\""),
                    "Price;Close;Close\nTicker;A;B\nDate;;\n" + Short("{0:d MMM yyyy};{1};-{5}%"),
                    Short("{0:yyyyMMdd}\t{2}\t{3}\t{4}\t{1}"),
                    "return\n" + Short("0.0{5}"),
                    "time bid ask\n" + Short("17000000{5:00} {4} {3}"),
                    Short("""{{"symbol":"A\u00e9","time":"{0:o}Z","price":{1},"rebase":false}}"""),
                    $"{{\"a\":[{Short("""{{"t":"{0:yyyy-MM-dd}","c":{1}}},""")}]}}",
                    """{"a":{"columns":["t","c"],"index":[1,2],"data":[[1700000000,1],[1700000001,2]]},"b":{"t":["2020-01-01","2020-01-02"],"c":{"0":1,"1":2}}}""",
                    $"[{Short("[17000000{5:00}000,{2},{3},{4},{1}],")}]",
                ]
        ).Select(Encoding.UTF8.GetBytes),
        Gzip(Encoding.UTF8.GetBytes(Short("{0:yyyy-MM-dd},{1}"))),
        Zip(("a.csv", Short("{0:yyyy-MM-dd},{1}"))),
        Workbook(),
    ];

    private static readonly byte[][] Pieces =
    [
        .. "\"|,|;|\n|\r|\t| |-|.|:|0|9999999999999999999|1e999|0001-01-01|9999-12-31|Date|Close|{|}|[|]|\\ud800|%|(|Q|é|年|１|\0"
            .Split('|')
            .Select(Encoding.UTF8.GetBytes),
    ];

    [Fact]
    public void A_damaged_file_gives_finite_returns_in_order_or_a_message()
    {
        var edit = Gen.Select(
            Gen.Double[0, 1],
            Gen.Int[0, 12],
            Gen.OneOf(Gen.Int[0, Pieces.Length - 1].Select(piece => Pieces[piece]), Gen.Byte.Array[0, 2])
        );
        ReadOptions[] options =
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
        var read = 0;

        Gen.Select(Gen.Int[0, Seeds.Length - 1], edit.Array[1, 6], Gen.Int[0, options.Length - 1])
            .ForAll(Cases, test =>
            {
                var content = test.Item2.Aggregate(Seeds[test.Item1], (bytes, change) =>
                    (int)(change.Item1 * bytes.Length) is var at
                        ?
                        [
                            .. bytes[..at],
                            .. change.Item3,
                            .. bytes[
                                Math.Min(
                                    bytes.Length,
                                    at + (change.Item2 > 9 ? 15 * (change.Item2 - 9) : change.Item2 / 4)
                                )..
                            ],
                        ]
                        : []
                );
                try
                {
                    foreach (
                        var returns in new Fixture()
                            .Read(content, options[test.Item3])
                            .Select(series => series.Returns.ToList())
                    )
                    {
                        Assert.All(returns, tick => Assert.InRange(tick.Return!.Value, -1e6, 1e6));
                        Assert.Equal(returns.OrderBy(tick => tick.Time), returns);
                        read++;
                    }
                }
                catch (InputException error)
                {
                    Assert.StartsWith("prices.csv", error.Message, StringComparison.Ordinal);
                }
            });

        Assert.InRange(read, Cases / 10, int.MaxValue);
    }

    [Fact]
    public void A_huge_line_or_a_bomb_is_refused_at_its_limit()
    {
        var blank = new string('\n', 40 << 20);
        (byte[] Content, string Cause)[] files =
        [
            (
                Encoding.UTF8.GetBytes("date,close\n" + new string('1', 3 << 20)),
                "line 2: the line is longer than the limit of 1048576"
            ),
            (Encoding.UTF8.GetBytes($"[{{\"a\":\"{new string('x', 3 << 20)}\"}}]"), "longer than the limit of 1048576"),
            (Encoding.UTF8.GetBytes(new string(',', 100_000) + "\n"), "limit of 20000 cells"),
            (Gzip(Encoding.UTF8.GetBytes(blank)), "more than 100 times its size"),
            (Zip(("xl/workbook.xml", blank)), "more than 100 times its size"),
        ];

        Assert.All(files, file =>
            Assert.Contains(
                file.Cause,
                Assert.Throws<InputException>(() => new Fixture().Read(file.Content)).Message,
                StringComparison.Ordinal
            )
        );
    }

    [Fact]
    public void An_archive_that_is_cut_short_is_refused() =>
        Assert.All(
            [Gzip(Encoding.UTF8.GetBytes(Rows("{0:yyyy-MM-dd},{1}"))), Zip(("a.csv", Rows("{0:yyyy-MM-dd},{1}")))],
            archive =>
                Assert.Contains(
                    "cut short",
                    Assert.Throws<InputException>(() => new Fixture().Read(archive[..^40])).Message,
                    StringComparison.Ordinal
                )
        );

    private static string Short(string row) => string.Join('\n', Rows(row).Split('\n')[5..13]) + "\n";
}
