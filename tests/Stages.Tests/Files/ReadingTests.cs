using RegimeMonitor.Ingest.Files;
using static RegimeMonitor.Stages.Tests.Files.Fixture;

namespace RegimeMonitor.Stages.Tests.Files;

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
        var series = file.One("date,close\n2020-01-01,1\n2020-01-02,2\n2020-01-03,8\n2020-01-04,9\n", new ReadOptions { From = new(2020, 1, 3), To = new(2020, 1, 3) });

        Assert.Equal(Math.Log(4), Assert.Single(series.Returns).Return);
        Assert.Equal([2, 8], series.Ticks.Select(tick => tick.Price));
    }

    [Fact]
    public void Percent_signs_mean_simple_returns_and_brackets_a_loss() => Assert.Equal(
        [Math.Log(0.5), Math.Log(1.25), Math.Log(0.75)], file.One("month;fund\n202001;(50,0%)\n202002;+25%\n202003;−25 %\n").Returns.Select(tick => tick.Return!.Value));

    [Fact]
    public void A_bid_and_an_ask_give_the_mid() => Assert.Equal([100, 104], file.One("time,bid,ask\n2020-01-01,99,101\n2020-01-02,103,105\n").Ticks.Select(tick => tick.Price));

    [Theory]
    [InlineData("{0:MM/dd/yyyy}")]
    [InlineData("{0:dd/MM/yyyy}")]
    [InlineData("{0:yyyy-MM}")]
    [InlineData("{0:MMM-yy}")]
    [InlineData("{0:yyyy'M'MM}")]
    public void Monthly_dates_are_known_by_their_even_steps(string format)
    {
        var months = Enumerable.Range(0, 30).Select(month => new DateTime(1999, 1, 1).AddMonths(month)).ToList();

        var series = file.One("Date,Close\n" + string.Concat(months.Select(month => string.Format(System.Globalization.CultureInfo.InvariantCulture, format + ",5\n", month))));

        Assert.Equal(months.Skip(1), series.Returns.Select(tick => tick.Time));
    }

    [Fact]
    public void Unix_milliseconds_around_1970_keep_one_unit() => Assert.Equal(
        [1970, 1971, 2001], file.One("time,close\n-315619200000,1\n86400000,2\n31536000000,3\n978307200000,4\n").Returns.Select(tick => tick.Time.Year));

    [Fact]
    public void The_hour_that_comes_twice_is_read_in_order()
    {
        var series = file.One(
            "time,close\n" + string.Concat(((string[])["00:30", "01:00", "01:30", "01:00", "01:30", "02:00"]).Select((time, i) => $"2024-11-03 {time},{100 + i}\n")),
            new ReadOptions { GivenZone = TimeZoneInfo.FindSystemTimeZoneById("America/New_York") });

        Assert.Equal([5, 5.5, 6, 6.5, 7], series.Returns.Select(tick => tick.Time.TimeOfDay.TotalHours));
        Assert.DoesNotContain("warning", file.Said, StringComparison.Ordinal);
    }

    [Fact]
    public void A_split_and_a_spike_are_named_and_kept()
    {
        var prices = Clean.Select((row, index) => (row.Day, Price: (1000 + index % 3) * (index == 10 ? 1.2 : index >= 20 ? 0.25 : 1)));

        var series = file.One("date,close\n" + string.Concat(prices.Select(row => FormattableString.Invariant($"{row.Day:yyyy-MM-dd},{row.Price}\n"))));

        Assert.Equal(Clean.Length - 1, series.Count);
        Assert.Matches($"splits.*{Clean[20].Day:yyyy-MM-dd} .*\n.*spikes.*{Clean[10].Day:yyyy-MM-dd} ", file.Said);
    }

    [Theory]
    [InlineData("date,close\n03/04/2021,1\n04/04/2021,2\n", "line 2: dates such as '03/04/2021' could be day-first or month-first. Pass --date-format")]
    [InlineData("date,close\n13/04/2021,1\n04/14/2021,2\n", "line 3: '04/14/2021' cannot be read in the same way as '13/04/2021' on line 2")]
    [InlineData("date,close\n2021-02-27,1\n2021-02-28,1\n2021-02-30,2\n", "line 4: '2021-02-30' is not a time")]
    [InlineData("date,close\n2021-02-30,1\n2021-03-01,1\n2021-03-02,2\n", "line 2: '2021-02-30' is not a time")]
    [InlineData("date;close\n2020-01-01;1.5\n2020-01-02;1,5\n", "line 3: '1,5' in 'close' does not have the decimal point")]
    [InlineData("date,close\n2020-01-01,1\n2020-01-02,1.2K\n", "line 3: '1.2K' in 'close' is not a number")]
    [InlineData("date,close\n2020-01-01,1\n2020-01-02,1,5\n", "line 3: the row has 3 cells and the header has 2")]
    [InlineData("date,close\n2020-01-01,1\n2020-01-02,\"2\n2020-01-03,3\n2020-01-04,4\n", "line 3: a quotation mark is left open")]
    [InlineData("date,return\n2020-01-01,1.2\n2020-01-02,-0.8\n", "looks like percent. Pass --input-unit")]
    [InlineData("date,return\n2020-01-01,101\n2020-01-02,102\n", "holds prices and not returns")]
    [InlineData("date,close\n2020-01-01,-0.01\n2020-01-02,0.02\n2020-01-03,-0.01\n", "cannot hold prices. Pass --values")]
    [InlineData("date,open,high,low\n2020-01-01,2,3,1\n2020-01-02,2,3,1\n", "Pass --column")]
    [InlineData("2020-01-01,2,300\n2020-01-02,3,100\n", "Pass --column with one of column 2, column 3")]
    [InlineData("date,x,close\n2020-01-01,a,1\n2020-01-01,b,5\n2020-01-02,a,1\n2020-01-02,b,6\n", "pass --symbol-column")]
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
        Assert.Equal(month, file.One("date,close\n02/01/2021,1\n03/04/2021,2\n", new ReadOptions { DateFormat = format }).From.Month);
}
