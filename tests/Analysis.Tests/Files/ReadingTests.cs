using RegimeMonitor.Analysis.Files;
using static RegimeMonitor.Analysis.Tests.Files.Fixture;

namespace RegimeMonitor.Analysis.Tests.Files;

/// <summary>What is decided, said and refused.</summary>
public sealed class ReadingTests
{
    private readonly Fixture file = new();

    [Theory]
    [InlineData("null")]
    [InlineData(".")]
    [InlineData("#DIV/0!")]
    [InlineData("k. A.")]
    [InlineData("-")]
    [InlineData("0")]
    public void A_return_spans_a_missing_price_which_is_reported(string missing)
    {
        var series = file.One($"Date,Close\n2020-01-01,100\n2020-01-02,{missing}\n2020-01-03,110\n");

        Assert.Equal(Math.Log(1.1), Assert.Single(series.Returns).Return);
        Assert.Contains("skipped 1 row, first at line 3", file.Said, StringComparison.Ordinal);
    }

    [Fact]
    public void The_first_return_in_a_range_starts_from_the_price_before_it()
    {
        var series = file.One(
            "date,close\n2020-01-01,1\n2020-01-02,2\n2020-01-03,8\n2020-01-04,9\n",
            new ReadOptions { From = new(2020, 1, 3), To = new(2020, 1, 3) }
        );

        Assert.Equal(Math.Log(4), Assert.Single(series.Returns).Return);
        Assert.Equal([2, 8], series.Ticks.Select(tick => tick.Price));
    }

    [Fact]
    public void Percent_signs_mean_simple_returns_and_brackets_a_loss() =>
        Assert.Equal(
            [Math.Log(0.5), Math.Log(1.25), Math.Log(0.75)],
            file.One("month;fund\n202001;(50,0%)\n202002;+25%\n202003;−25 %\n")
                .Returns.Select(tick => tick.Return!.Value)
        );

    [Fact]
    public void Gains_in_percent_are_returns_too() =>
        Assert.Equal(Math.Log(1.5), file.One("Date,Fund\n2024-01-31,50%\n2024-02-29,0.8%\n").Returns.First().Return);

    [Fact]
    public void A_symbol_chooses_its_sheet_and_a_percent_format_is_a_percent_sign()
    {
        var series = Assert.Single(file.Read(Workbook(), new ReadOptions { Symbol = "Fund" }));

        Assert.Equal([Math.Log(1.25), Math.Log(0.5)], series.Returns.Select(tick => tick.Return!.Value));
    }

    [Fact]
    public void A_symbol_chooses_its_list_in_a_json_document() =>
        Assert.Equal(
            [1, 2],
            file.One(
                    """{"A":[[1700000000,1],[1700000001,2]],"B":[[1700000000,5],[1700000001,6],[1700000002,7]]}""",
                    new ReadOptions { Symbol = "A" }
                )
                .Ticks.Select(tick => tick.Price)
        );

    [Theory]
    [InlineData("Date,Time,Half,Close\n2024-01-15,11:00,AM,1\n2024-01-15,12:00,PM,1\n2024-01-15,1:00,PM,1\n")]
    [InlineData("Date,Time,Close\n2024-01-15,11,1\n2024-01-15,12,1\n2024-01-15,13,1\n")]
    public void A_clock_may_be_in_parts_or_in_hours(string text) =>
        Assert.Equal([12, 13], file.One(text).Returns.Select(tick => tick.Time.TimeOfDay.TotalHours));

    [Fact]
    public void A_bid_and_an_ask_give_the_mid() =>
        Assert.Equal(
            [100, 104],
            file.One("time,bid,ask\n2020-01-01,99,101\n2020-01-02,103,105\n").Ticks.Select(tick => tick.Price)
        );

    [Theory]
    [InlineData("{0:MM/dd/yyyy}")]
    [InlineData("{0:dd/MM/yyyy}")]
    [InlineData("{0:yyyy-MM}")]
    [InlineData("{0:yyyy.MM}")]
    [InlineData("{0:MMM-yy}")]
    [InlineData("{0:yyyy'M'MM}")]
    public void Monthly_dates_are_known_by_their_even_steps(string format)
    {
        var months = Enumerable.Range(0, 30).Select(month => new DateTime(1999, 1, 1).AddMonths(month)).ToList();

        var series = file.One(
            "Date,Close\n"
                + string.Concat(
                    months.Select(month =>
                        string.Format(System.Globalization.CultureInfo.InvariantCulture, format + ",5\n", month)
                    )
                )
        );

        Assert.Equal(months.Skip(1), series.Returns.Select(tick => tick.Time));
    }

    [Fact]
    public void Unix_milliseconds_around_1970_keep_one_unit() =>
        Assert.Equal(
            [1970, 1971, 2001],
            file.One("time,close\n-315619200000,1\n86400000,2\n31536000000,3\n978307200000,4\n")
                .Returns.Select(tick => tick.Time.Year)
        );

    [Fact]
    public void The_hour_that_comes_twice_is_read_in_order()
    {
        var series = file.One(
            "time,close\n"
                + string.Concat(
                    ((string[])["00:30", "01:00", "01:30", "01:00", "01:30", "02:00"]).Select(
                        (time, i) => $"2024-11-03 {time},{100 + i}\n"
                    )
                ),
            new ReadOptions { GivenZone = TimeZoneInfo.FindSystemTimeZoneById("America/New_York") }
        );

        Assert.Equal([5, 5.5, 6, 6.5, 7], series.Returns.Select(tick => tick.Time.TimeOfDay.TotalHours));
        Assert.DoesNotContain("warning", file.Said, StringComparison.Ordinal);
    }

    [Fact]
    public void A_split_and_a_spike_are_named_and_kept()
    {
        var prices = Clean.Select(
            (row, index) =>
                (
                    row.Day,
                    Price: (1000 + index % 3)
                        * (
                            index == 10 ? 1.2
                            : index >= 20 ? 0.25
                            : 1
                        )
                )
        );

        var series = file.One(
            "date,close\n"
                + string.Concat(
                    prices.Select(row => FormattableString.Invariant($"{row.Day:yyyy-MM-dd},{row.Price}\n"))
                )
        );

        Assert.Equal(Clean.Length - 1, series.Count);
        Assert.Matches($"splits.*{Clean[20].Day:yyyy-MM-dd} .*\n.*spikes.*{Clean[10].Day:yyyy-MM-dd} ", file.Said);
    }

    [Theory]
    [InlineData(
        "date,close\n03/04/2021,1\n04/04/2021,2\n",
        "line 2: dates such as '03/04/2021' could be day-first or month-first. Pass --date-format"
    )]
    [InlineData(
        "date,close\n13/04/2021,1\n04/14/2021,2\n",
        "line 3: '04/14/2021' cannot be read in the same way as '13/04/2021' on line 2"
    )]
    [InlineData("date,close\n2021-02-27,1\n2021-02-28,1\n2021-02-30,2\n", "line 4: '2021-02-30' is not a time")]
    [InlineData("date,close\n2021-02-30,1\n2021-03-01,1\n2021-03-02,2\n", "line 2: '2021-02-30' is not a time")]
    [InlineData(
        "Date,Close,Shares\n2024-01-15,512.5p,1000\n2024-01-16,515p,2500\n",
        "line 2: '512.5p' in 'Close' is not a number"
    )]
    [InlineData("Date,Fund\n2024-01-31,0.012\n2024-02-29,0.003\n2024-03-31,0.021\n", "leaps too much to hold prices")]
    [InlineData(
        "time,what,price\n1700000001,BTC,42000\n1700000002,ETH,2500\n1700000003,BTC,42010\n",
        "'what' may tell several symbols apart"
    )]
    [InlineData("Date,Close\n15-Jan,100\n16-Jan,101\n17-Jan,103\n", "seem to have no year")]
    [InlineData("Week Ending,Close\n2024-W03,103\n2024-W02,101\n", "'2024-W03'")]
    [InlineData("Date,A,Date.1,B\n2024-01-15,1,2024-01-16,3\n2024-01-16,2,2024-01-17,4\n", "side by side")]
    [InlineData("SPX,NDX\n4700,16000\n4710,16100\n4720,16050\n", "Pass --column")]
    [InlineData("Date,Close\n24.01.15,100\n24.01.16,101\n24.01.17,103\n", "could be day-first or year-first")]
    [InlineData(
        "date;close\n2020-01-01;1.5\n2020-01-02;1,5\n",
        "line 3: '1,5' in 'close' does not have the decimal point"
    )]
    [InlineData("date,close\n2020-01-01,1\n2020-01-02,1.2K\n", "line 3: '1.2K' in 'close' is not a number")]
    [InlineData("date,close\n2020-01-01,1\n2020-01-02,1,5\n", "line 3: the row has 3 cells and the header has 2")]
    [InlineData(
        "date,close\n2020-01-01,1\n2020-01-02,\"2\n2020-01-03,3\n2020-01-04,4\n",
        "line 3: a quotation mark is left open"
    )]
    [InlineData("date,return\n2020-01-01,1.2\n2020-01-02,-0.8\n", "looks like percent. Pass --input-unit")]
    [InlineData("date,return\n2020-01-01,101\n2020-01-02,102\n", "holds prices and not returns")]
    [InlineData(
        "date,close\n2020-01-01,-0.01\n2020-01-02,0.02\n2020-01-03,-0.01\n",
        "cannot hold prices. Pass --values"
    )]
    [InlineData("date,open,high,low\n2020-01-01,2,3,1\n2020-01-02,2,3,1\n", "Pass --column")]
    [InlineData("2020-01-01,2,300\n2020-01-02,3,100\n", "Pass --column with one of column 2, column 3")]
    [InlineData(
        "date,x,close\n2020-01-01,a,1\n2020-01-01,b,5\n2020-01-02,a,1\n2020-01-02,b,6\n",
        "pass --symbol-column"
    )]
    [InlineData("date,close,date,close\n2020-01-01,1,2020-01-02,5\n2020-01-03,2,2020-01-04,6\n", "side by side")]
    [InlineData("date,close\n2020-01-01,1\n", "it has no returns")]
    [InlineData("[{\"date\":\"2020-01-01\",\"close\":1},\n{\"date\":", "not valid JSON")]
    public void What_would_need_a_guess_is_refused_with_its_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => file.Read(text)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("day-first", 4)]
    [InlineData("MM/dd/yyyy", 3)]
    [InlineData("%d/%m/%Y", 4)]
    public void A_date_format_settles_the_order(string format, int month) =>
        Assert.Equal(
            month,
            file.One("date,close\n02/01/2021,1\n03/04/2021,2\n", new ReadOptions { DateFormat = format }).From.Month
        );
}
