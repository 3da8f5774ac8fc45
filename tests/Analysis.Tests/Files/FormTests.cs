using System.Text;
using RegimeMonitor.Analysis.Files;
using static RegimeMonitor.Analysis.Tests.Files.CleanPrices;
using static RegimeMonitor.Analysis.Tests.Files.Packing;

namespace RegimeMonitor.Analysis.Tests.Files;

/// <summary>One clean file gives the same returns in every container, encoding and layout.</summary>
public sealed class FormTests
{
    private static readonly string Plain = "Date,Close\n" + Rows("{0:yyyy-MM-dd},{1}");

    private readonly Fixture file = new();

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
    public void A_header_is_understood_in_its_own_language_and_encoding(string encodingName, string header)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(encodingName)
            ?? Encoding.GetEncoding(encodingName);
        var content = encoding.GetBytes($"{header}\n{Rows("{0:yyyy-MM-dd};{2};{1}")}");

        AssertClean(file.One([.. encoding.GetPreamble(), .. content]));
        AssertClean(file.One(content));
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
    public void The_closes_are_found_in_any_layout_and_with_any_line_ending(string above, string row, string below)
    {
        var text = $"{above}\n{Rows(row)}{below}";

        Assert.All(["\n", "\r\n", "\r"], ending => AssertClean(file.One(text.ReplaceLineEndings(ending))));
    }

    [Fact]
    public void Spaces_may_separate_cells_that_have_decimal_commas() =>
        AssertClean(file.One(Rows("{0:yyyy-MM-dd} {1:F2}").Replace('.', ',')));

    [Fact]
    public void Json_may_hold_a_table_by_columns()
    {
        var days = Rows("\"{0:yyyy-MM-dd}\",");
        var opens = Rows("{2},");
        var closes = Rows("{1},");
        var opensByDay = Rows("\"{0:yyyy-MM-dd}\":{2},");
        var closesByDay = Rows("\"{0:yyyy-MM-dd}\":{1},");
        string[] documents =
        [
            $$"""{"t":[{{days}}],"c":[{{closes}}],"s":"ok"}""",
            $$"""{"chart":[{"timestamp":[{{days}}],"quote":[{"open":[{{opens}}],"close":[{{closes}}]}]}]}""",
            $$"""{"Open":{ {{opensByDay}} },"Close":{ {{closesByDay}} } }""",
        ];

        Assert.All(documents, document => AssertClean(file.One(document)));
    }

    [Fact]
    public void An_unnamed_close_is_known_with_the_newest_row_first()
    {
        var rows = Rows("{0:yyyy-MM-dd},{2},{1},{3},{4}").Split('\n');

        AssertClean(file.One(string.Join('\n', rows.Reverse())));
    }

    [Fact]
    public void Rows_may_come_in_any_order_and_be_repeated()
    {
        var rows = Plain.Split('\n')[1..^1];
        var shuffled = rows.Concat(rows[3..9]).ToArray();
        new Random(1).Shuffle(shuffled);

        AssertClean(file.One("Date,Close\n" + string.Join('\n', rows.Reverse())));
        AssertClean(file.One("Date,Close\n" + string.Join('\n', shuffled)));
    }

    [Fact]
    public void Archives_and_workbooks_are_opened()
    {
        byte[][] contents =
        [
            Gzip(Utf8(Plain)),
            Zip(("README.txt", "x"), ("__MACOSX/._a.csv", "x"), ("data/a.csv", Plain)),
            SampleWorkbook.Bytes(),
            Gzip(SampleWorkbook.Bytes()),
        ];

        Assert.All(contents, content => AssertClean(file.One(content)));
    }

    [Theory]
    [InlineData("date,ticker,close", "{0:yyyy-MM-dd},A,{1}\n{0:yyyy-MM-dd},C,{2}")]
    [InlineData("date,A,C,EMPTY,note", "{0:yyyy-MM-dd},{1},{2},,text")]
    [InlineData("Price,Close,Close,Open,Open\nTicker,A,C,A,C\nDate,,,,", "{0:yyyy-MM-dd},{1},{2},{3},{4}")]
    [InlineData("Ticker,A,A,C,C\nPrice,Open,Close,Open,Close\nDate,,,,", "{0:yyyy-MM-dd},{3},{1},{4},{2}")]
    [InlineData(",A,,C,\nDate,Open,Close,Open,Close", "{0:yyyy-MM-dd},{3},{1},{4},{2}")]
    [InlineData("Date,Close_A,Close_C,Volume_A,Volume_C", "{0:yyyy-MM-dd},{1},{2},7,7")]
    public void Long_and_wide_tables_give_a_series_for_each_symbol(string header, string row)
    {
        var text = $"{header}\n{Rows(row)}";

        Assert.Equal(["A", "C"], file.Read(text).Select(series => series.Symbol));
        AssertClean(file.One(text, new ReadOptions { Symbol = "A" }));
    }
}
