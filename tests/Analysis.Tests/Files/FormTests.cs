using System.Globalization;
using System.Text;
using RegimeMonitor.Analysis.Files;
using static RegimeMonitor.Analysis.Tests.Files.Fixture;

namespace RegimeMonitor.Analysis.Tests.Files;

/// <summary>One clean file gives the same returns in every form.</summary>
public sealed class FormTests
{
    private static readonly string Plain = "Date,Close\n" + Rows("{0:yyyy-MM-dd},{1}");

    private readonly Fixture file = new();

    [Theory]
    [InlineData("dd/MM/yyyy")]
    [InlineData("M/d/yyyy")]
    [InlineData("dd.MM.yy")]
    [InlineData("MM-dd-yy")]
    [InlineData("yy/MM/dd")]
    [InlineData("yyyy/M/d")]
    [InlineData("yyyy.MM.dd")]
    [InlineData("yyyyMMdd")]
    [InlineData("yyyyMMdd HHmmss")]
    [InlineData("yyyyMMdd  HH:mm:ss")]
    [InlineData("yyyyMMddTHHmmssZ")]
    [InlineData("d MMM yyyy")]
    [InlineData("dd-MMM-yy")]
    [InlineData("ddMMMyyyy")]
    [InlineData("MMM d, yyyy")]
    [InlineData("dddd, MMMM d, yyyy")]
    [InlineData("ddd, dd MMM yyyy HH:mm:ss 'GMT'")]
    [InlineData("M/d/yyyy h:mm:ss tt")]
    [InlineData("yyyyMMdd '09:00:00 Asia/Tokyo'")]
    [InlineData("yyyy-MM-dd '01:00 CET'")]
    [InlineData("'110'/MM/dd")]
    [InlineData("'mar' dd/MM/yyyy")]
    [InlineData("yyyy年M月d日")]
    [InlineData("yyyy-MM-ddT'02:00:00.000+02:00'")]
    [InlineData("dd.MM.yyyy '05:30:00.000 GMT+0530'")]
    public void Dates(string format) => AssertClean(file.One("Date;Close\n" + Rows($"{{0:{format}}};{{1}}")));

    [Theory]
    [InlineData("Januar", "Februar")]
    [InlineData("janv.", "févr.")]
    [InlineData("de enero de", "de febrero de")]
    [InlineData("января", "февраля")]
    public void Month_names(string january, string february) =>
        AssertClean(
            file.One(
                "Date;Close\n"
                    + Rows("{0:d MMM yyyy};{1}")
                        .Replace("Jan", january, StringComparison.Ordinal)
                        .Replace("Feb", february, StringComparison.Ordinal)
            )
        );

    [Theory]
    [InlineData(1.0 / 86_400, 25_569)]
    [InlineData(1, 0)]
    [InlineData(1e3, 0)]
    [InlineData(1e6, 0)]
    [InlineData(1e9, 0)]
    public void Excel_and_unix_times(double perSecond, double epoch) =>
        Assert.All(["time,close\n", ""], header =>
            AssertClean(
                file.One(
                    header
                        + string.Concat(
                            Clean.Select(row =>
                                FormattableString.Invariant(
                                    $"{epoch + (row.Day - DateTime.UnixEpoch).TotalSeconds * perSecond:F0},{row.Price}\n"
                                )
                            )
                        )
                )
            )
        );

    [Theory]
    [InlineData("{0:N2}", ".", ",")]
    [InlineData("{0:N2}", ",", ".")]
    [InlineData("{0:N2} €", ",", "\u00a0")]
    [InlineData("CHF {0:N2}", ".", "’")]
    [InlineData("R$ {0:N2}", ",", ".")]
    [InlineData("${0}", ".", ",")]
    [InlineData("{0}", ",", ".")]
    [InlineData("{0:E5}", ",", ".")]
    public void Numbers(string format, string mark, string thousands)
    {
        var culture = new NumberFormatInfo { NumberDecimalSeparator = mark, NumberGroupSeparator = thousands };
        Assert.All([",", ";", "\t"], separator =>
            AssertClean(
                file.One(
                    $"Date{separator}Close\n"
                        + string.Concat(
                            Clean.Select(row =>
                                $"{row.Day:yyyy-MM-dd}{separator}\"{string.Format(culture, format, row.Price)}\"\n"
                            )
                        )
                )
            )
        );
    }

    [Theory]
    [InlineData("utf-8", "Дата;Открытие;Закрытие")]
    [InlineData("utf-16", "Datum;Eröffnung;Schlusskurs")]
    [InlineData("utf-16BE", "Date;Open;Close")]
    [InlineData("windows-1252", "Date;Ouverture;Clôture")]
    [InlineData("windows-1252", "Fecha;Apertura;Último")]
    [InlineData("windows-1250", "Data;Otwarcie;Zamknięcie")]
    [InlineData("windows-1251", "Дата;Откр.;Цена")]
    [InlineData("windows-1254", "Tarih;Açılış;Kapanış")]
    [InlineData("GBK", "日期;开盘;收盘")]
    [InlineData("big5", "日期;開盤價;收盤價")]
    [InlineData("shift_jis", "日付;始値;終値")]
    [InlineData("ks_c_5601-1987", "일자;시가;종가")]
    public void Encodings_and_languages(string name, string header)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        Assert.All([encoding.GetPreamble(), []], mark =>
            AssertClean(
                Assert.Single(file.Read([.. mark, .. encoding.GetBytes($"{header}\n{Rows("{0:yyyy-MM-dd};{2};{1}")}")]))
            )
        );
    }

    [Theory]
    [InlineData(
        "Prices, daily\nExported,2021-03-01\nRows,33\n\nDate,Close",
        "{0:yyyy-MM-dd},{1}",
        "\nSource: a vendor, 2021\n(c) 2021"
    )]
    [InlineData("sep=|\n [DATE] | <CLOSE> ", " {0:yyyy-MM-dd} | {1} ", "|\n|")]
    [InlineData("Date Open Close", "{0:yyyy-MM-dd}   {2}  {1}", "")]
    [InlineData(",Index,Index\nDate,Open,Close (USD)\n,USD,USD", "{0:yyyy-MM-dd},{2},{1}", "Total,1,33000")]
    [InlineData("Date,Close,Adj. Close*", "{0:yyyy-MM-dd},{2},{1}", "")]
    [InlineData("Date,Time,Close", "{0:MM/dd/yyyy},00:00,{1}", "")]
    [InlineData("<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>", "X,D,{0:yyyyMMdd},0,{2},{1}", "")]
    [InlineData(",date,level", "{5},{0:yyyy-MM-dd},{1}", "")]
    [InlineData("\"Open\",\"Close\"", "\"{0:yyyy-MM-dd}\",{2},{1}", "")]
    [InlineData("Date,X.Open,X.High,X.Low,X.Close,X.Adjusted", "{0:yyyy-MM-dd},{2},{3},{4},{2},{1}", "")]
    [InlineData("Päivä,Avaus,Ylin,Alin,Päätös", "{0:yyyy-MM-dd},{2},{3},{4},{1}", "")]
    [InlineData("Dátum,Záró,Nyitó,Max,Min", "{0:yyyy-MM-dd},{1},{2},{3},{4}", "")]
    [InlineData("Jahr,Monat,Tag,Kurs", "{0:yyyy,MMM,d},{1}", "")]
    [InlineData("A\nDate,Close", "{0:yyyy-MM-dd},{1}", "Average 2021,1000\n\nB\n2021-06-01,390\n2021-06-02,391")]
    [InlineData("", """{{"time":"{0:yyyy-MM-dd}","price":{2},"adjClose":{1}}}""", "")]
    [InlineData("Year,Month,Day,Close", "{0:yyyy,M,d},{1}", "")]
    [InlineData("KEY,TIME_PERIOD,OBS_VALUE,DECIMALS", "X.D,{0:yyyy-MM-dd},{1},4", "")]
    [InlineData("Date,SPX,Volume,Change", "{0:yyyy-MM-dd},{1},7,-{5}", "")]
    [InlineData("""{"columns":["Date","Open","Close"],"data":[""", """["{0:yyyy-MM-dd}",{2},{1}],""", "]}")]
    [InlineData("", "{0:yyyy.MM.dd},00:00,{2},{3},{4},{1},{5}", "")]
    [InlineData("", "{0:yyyy-MM-dd},{4},{3},{2},{1},7", "")]
    [InlineData("", "X,{0:yyyyMMdd},{2},{3},{4},{1},700", "")]
    [InlineData("Date,Close", "{0:yyyy-MM-dd},{1}\n", "\nAnnual\nDate,Close\n2020-12-31,5\n2021-12-31,6")]
    [InlineData("Date,Close", "{0:yyyy-MM-dd},{1}\nDate,Close", "")]
    [InlineData("", """{{"time":"{0:yyyy-MM-dd}","price":{1}}}""", "")]
    [InlineData("", """{{"Date":"{0:MM/dd/yyyy}","Open":{2},"Close":"{1}"}}""", "")]
    [InlineData("[", """{{"date":"{0:yyyy-MM-dd}","adjClose":{1},"close":1}},""", "]")]
    [InlineData("[", """["{0:yyyy-MM-dd}","{2}","{3}","{4}","{1}"],""", "]")]
    [InlineData("""{"status":"OK","results":[""", """{{"t":"{0:yyyy-MM-dd}","o":{2},"c":{1}}},""", "]}")]
    [InlineData("""{"Meta":{"a":1},"Series":{""", """ "{0:yyyy-MM-dd}":{{"1. open":"{2}","4. close":"{1}"}},""", "}}")]
    public void Layouts(string above, string row, string below) =>
        Assert.All(["\n", "\r\n", "\r"], end =>
            AssertClean(file.One($"{above}\n{Rows(row)}{below}".ReplaceLineEndings(end)))
        );

    [Fact]
    public void Spaces_between_cells_that_have_decimal_commas() =>
        AssertClean(file.One(Rows("{0:yyyy-MM-dd} {1:F2}").Replace('.', ',')));

    [Fact]
    public void Json_by_columns() =>
        Assert.All(
            [
                $$"""{"t":[{{Rows("\"{0:yyyy-MM-dd}\",")}}],"c":[{{Rows("{1},")}}],"s":"ok"}""",
                $$"""{"chart":[{"timestamp":[{{Rows("\"{0:yyyy-MM-dd}\",")}}],"quote":[{"open":[{{Rows("{2},")}}],"close":[{{Rows("{1},")}}]}]}]}""",
                $$"""{"Open":{ {{Rows("\"{0:yyyy-MM-dd}\":{2},")}} },"Close":{ {{Rows("\"{0:yyyy-MM-dd}\":{1},")}} } }""",
            ],
            text => AssertClean(file.One(text))
        );

    [Fact]
    public void An_unnamed_close_is_known_with_the_newest_row_first() =>
        AssertClean(file.One(string.Join('\n', Rows("{0:yyyy-MM-dd},{2},{1},{3},{4}").Split('\n').Reverse())));

    [Fact]
    public void Any_order_and_repeated_rows()
    {
        var rows = Plain.Split('\n')[1..^1];
        var shuffled = rows.Concat(rows[3..9]).ToArray();
        new Random(1).Shuffle(shuffled);

        Assert.All([rows.Reverse(), shuffled], order =>
            AssertClean(file.One("Date,Close\n" + string.Join('\n', order)))
        );
    }

    [Fact]
    public void Archives_and_workbooks() =>
        Assert.All(
            [
                Gzip(Encoding.UTF8.GetBytes(Plain)),
                Zip(("README.txt", "x"), ("__MACOSX/._a.csv", "x"), ("data/a.csv", Plain)),
                Workbook(),
                Gzip(Workbook()),
            ],
            content => AssertClean(Assert.Single(file.Read(content)))
        );

    [Theory]
    [InlineData("date,ticker,close", "{0:yyyy-MM-dd},A,{1}\n{0:yyyy-MM-dd},C,{2}")]
    [InlineData("date,A,C,EMPTY,note", "{0:yyyy-MM-dd},{1},{2},,text")]
    [InlineData("Price,Close,Close,Open,Open\nTicker,A,C,A,C\nDate,,,,", "{0:yyyy-MM-dd},{1},{2},{3},{4}")]
    [InlineData("Ticker,A,A,C,C\nPrice,Open,Close,Open,Close\nDate,,,,", "{0:yyyy-MM-dd},{3},{1},{4},{2}")]
    [InlineData(",A,,C,\nDate,Open,Close,Open,Close", "{0:yyyy-MM-dd},{3},{1},{4},{2}")]
    [InlineData("Date,Close_A,Close_C,Volume_A,Volume_C", "{0:yyyy-MM-dd},{1},{2},7,7")]
    public void Long_and_wide_tables(string header, string row)
    {
        Assert.Equal(["A", "C"], file.Read($"{header}\n{Rows(row)}").Select(series => series.Symbol));
        AssertClean(file.One($"{header}\n{Rows(row)}", new ReadOptions { Symbol = "A" }));
    }
}
