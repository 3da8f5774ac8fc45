using RegimeMonitor.Analysis.Files;
using static RegimeMonitor.Analysis.Tests.Files.CleanPrices;

namespace RegimeMonitor.Analysis.Tests.Files;

/// <summary>Which columns give the highs and lows, and on what scale.</summary>
public sealed class HighAndLowTests
{
    private const string Ohlc = "{0:yyyy-MM-dd},{2},{3},{4},{1}";

    private readonly Fixture file = new();

    [Theory]
    [InlineData("Date,Open,High,Low,Close")]
    [InlineData("<DATE>,<OPEN>,<HIGH>,<LOW>,<CLOSE>")]
    [InlineData("date,1. open,2. high,3. low,4. close")]
    [InlineData("Date,Open (USD),High (USD),Low (USD),Close (USD)")]
    [InlineData("Dates,PX_OPEN,PX_HIGH,PX_LOW,PX_LAST")]
    [InlineData("t,o,h,l,c")]
    [InlineData("Datum,Eröffnung,Hoch,Tief,Schlusskurs")]
    [InlineData("Date,Ouverture,Plus haut,Plus bas,Dernier")]
    [InlineData("Data,Apertura,Massimo,Minimo,Chiusura")]
    [InlineData("Дата,Откр.,Макс.,Мин.,Цена")]
    [InlineData("日付,始値,高値,安値,終値")]
    [InlineData("日期,开盘价(前复权),最高价(前复权),最低价(前复权),收盘价(前复权)")]
    [InlineData("日期,开盘价,最高价,最低价,收盘价\nDate,open,high,low,close")]
    [InlineData("Date,X.Open,X.High,X.Low,X.Close")]
    [InlineData("Date,First,Top,Bottom,Final")]
    [InlineData("")]
    public void Highs_and_lows_are_known_by_their_names_or_their_values(string header)
    {
        AssertBars(file.One($"{header}\n{Rows(Ohlc)}"));

        Assert.DoesNotContain("warning", file.Said, StringComparison.Ordinal);
    }

    [Fact]
    public void The_report_names_the_columns()
    {
        AssertBars(file.One("Date,Low,Close,High\n" + Rows("{0:yyyy-MM-dd},{4},{1},{3}")));

        Assert.Contains("highs and lows from 'High' and 'Low'", file.Said, StringComparison.Ordinal);
    }

    [Fact]
    public void Without_a_header_the_low_may_come_first() =>
        AssertBars(file.One(Rows("{0:yyyy-MM-dd},{4},{3},{2},{1}")));

    [Fact]
    public void A_close_that_is_chosen_by_its_number_keeps_its_highs_and_lows() =>
        AssertBars(file.One(Rows(Ohlc), new ReadOptions { Columns = ["5"] }));

    [Fact]
    public void Json_records_have_highs_and_lows() =>
        AssertBars(file.One(Rows("""{{"date":"{0:yyyy-MM-dd}","high":{3},"low":{4},"close":{1}}}""")));

    [Fact]
    public void Json_columns_that_are_spread_over_a_document_have_highs_and_lows()
    {
        var series = file.One(
            """
            {"chart":{"result":[{"timestamp":[1700006400,1700092800],"indicators":{
              "quote":[{"low":[98,100],"close":[100,104],"high":[102,106]}],"adjclose":[{"adjclose":[50,52]}]}}]}}
            """
        );

        Assert.Equal([(51, 49), (53, 50)], Pairs(series));
    }

    [Fact]
    public void A_workbook_has_highs_and_lows()
    {
        var series = file.One(SampleWorkbook.WithHighsAndLows());

        Assert.Equal(Clean.Select(row => ((double?)row.Price + 2, (double?)row.Price - 3)), Pairs(series));
    }

    [Fact]
    public void Highs_and_lows_have_the_decimal_mark_of_the_close()
    {
        var series = file.One("Date;High;Low;Close\n2024-01-02;1.020;990;1.000,5\n2024-01-03;1.030;1.001;1.010,5\n");

        Assert.Equal([(1020, 990), (1030, 1001)], Pairs(series));
    }

    [Theory]
    [InlineData("Date,A.High,LOW.High,A.Low,LOW.Low,A.Close,LOW.Close")]
    [InlineData("Date,High_A,High_A_B,Low_A,Low_A_B,Close_A,Close_A_B")]
    [InlineData("Price,High,High,Low,Low,Close,Close\nTicker,A,LOW,A,LOW,A,LOW\nDate,,,,,,")]
    [InlineData("Ticker,A,LOW,A,LOW,A,LOW\nPrice,High,High,Low,Low,Close,Close\nDate,,,,,,")]
    public void Each_symbol_of_a_wide_table_has_its_own(string header)
    {
        var all = file.Read($"{header}\n2024-01-02,11,13,9,7,10,10\n2024-01-03,12,14,8,6,11,11\n");

        Assert.Equal([(11, 9), (12, 8)], Pairs(all[0]));
        Assert.Equal([(13, 7), (14, 6)], Pairs(all[1]));
    }

    [Fact]
    public void A_symbol_in_a_merged_cell_owns_the_columns_under_it()
    {
        var all = file.Read(",A,,,B\nDate,High,Low,Close,Close\n2024-01-02,11,9,10,10\n2024-01-03,12,8,11,11\n");

        Assert.Equal([(11, 9), (12, 8)], Pairs(all[0]));
        AssertNone(all[1]);
    }

    [Fact]
    public void Each_symbol_of_a_long_table_has_its_own()
    {
        var all = file.Read(
            """
            date,symbol,high,low,close
            2024-01-02,A,11,9,10
            2024-01-02,B,23,17,20
            2024-01-03,B,24,16,21
            2024-01-03,A,12,8,11
            """
        );

        Assert.Equal([(11, 9), (12, 8)], Pairs(all[0]));
        Assert.Equal([(23, 17), (24, 16)], Pairs(all[1]));
    }

    [Theory]
    [InlineData("Date,High,Low,Close,Adj Close")]
    [InlineData("Date,X.High,X.Low,X.Close,X.Adjusted")]
    [InlineData("Date,High_X,Low_X,Close_X,Adj Close_X")]
    public void They_are_scaled_like_the_adjusted_close(string header)
    {
        var series = file.One($"{header}\n2024-01-02,104,96,100,25\n2024-01-03,27,24,26,26\n");

        Assert.Equal([(26, 24), (27, 24)], Pairs(series));
        Assert.Contains("scaled by the adjusted close over", file.Said, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("adjClose", 27, 23)]
    [InlineData("close", 104, 96)]
    public void A_close_takes_the_columns_that_are_adjusted_as_it_is(string column, double high, double low)
    {
        var series = file.One(
            "date,high,low,close,adjHigh,adjLow,adjClose\n2024-01-02,104,96,100,27,23,25\n2024-01-03,27,24,26,27,24,26",
            new ReadOptions { Columns = [column] }
        );

        Assert.Equal((high, low), Pairs(series)[0]);
    }

    [Theory]
    [InlineData("Date,Open,52 Week High,52 Week Low,Close")]
    [InlineData("Date,Open,High (52w),Low (52w),Close")]
    [InlineData("Date,Open,52 High,52 Low,Close")]
    [InlineData("Date,Open,High (EUR),Low (EUR),Close (USD)")]
    [InlineData("Date,X.Open,Y.High,Y.Low,X.Close")]
    [InlineData("Date,High,High,Low,Close")]
    [InlineData("Date,ask_close,bid_high,bid_low,bid_close")]
    public void Highs_and_lows_that_may_be_of_something_else_are_not_taken(string header) =>
        AssertNone(file.One($"{header}\n{Rows(Ohlc)}"));

    [Theory]
    [InlineData("Date,Open,High,Low,Close", "Open")]
    [InlineData("Date,Open,High,Low,Close", "High")]
    [InlineData("Date,X.Open,X.High,X.Low,X.Close", "X.Open")]
    [InlineData("", "2")]
    public void A_chosen_column_that_is_not_a_close_has_none(string header, string column) =>
        AssertNone(file.One($"{header}\n{Rows(Ohlc)}", new ReadOptions { Columns = [column] }));

    [Fact]
    public void Returns_have_none() =>
        AssertNone(file.One("Date,High,Low,Return\n2024-01-02,0.03,0.01,0.02\n2024-01-03,0.02,0.01,0.01\n"));

    internal static List<(double? High, double? Low)> Pairs(FileSeries series) =>
        [.. series.Ticks.Select(tick => (tick.High, tick.Low))];

    internal static void AssertNone(FileSeries series) =>
        Assert.All(Pairs(series), pair => Assert.Equal((null, null), pair));

    private static void AssertBars(FileSeries series)
    {
        AssertClean(series);
        var read = Pairs(series).Select(pair => FormattableString.Invariant($"{pair.High} {pair.Low}\n"));
        Assert.Equal(Rows("{3} {4}"), string.Concat(read));
    }
}
