using System.Globalization;
using RegimeMonitor.Analysis.Files;
using static RegimeMonitor.Analysis.Tests.Files.CleanPrices;

namespace RegimeMonitor.Analysis.Tests.Files;

/// <summary>What the reader decides about a file, and what it says.</summary>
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
        var oneDay = new ReadOptions { From = new(2020, 1, 3), To = new(2020, 1, 3) };

        var series = file.One("date,close\n2020-01-01,1\n2020-01-02,2\n2020-01-03,8\n2020-01-04,9\n", oneDay);

        Assert.Equal(Math.Log(4), Assert.Single(series.Returns).Return);
        Assert.Equal([2, 8], series.Ticks.Select(tick => tick.Price));
    }

    [Fact]
    public void A_return_is_history_if_the_tick_that_ends_it_is()
    {
        var series = file.One(
            """
            {"time":"2020-01-01","price":100,"history":true}
            {"time":"2020-01-02","price":101,"history":true}
            {"time":"2020-01-03","price":102}
            """
        );

        Assert.Equal([true, false], series.Returns.Select(tick => tick.History));
    }

    [Fact]
    public void Percent_signs_mean_simple_returns_and_brackets_a_loss()
    {
        var series = file.One("month;fund\n202001;(50,0%)\n202002;+25%\n202003;−25 %\n");

        Assert.Equal([Math.Log(0.5), Math.Log(1.25), Math.Log(0.75)], series.Returns.Select(tick => tick.Return));
    }

    [Fact]
    public void Gains_in_percent_are_returns_too()
    {
        var series = file.One("Date,Fund\n2024-01-31,50%\n2024-02-29,0.8%\n");

        Assert.Equal(Math.Log(1.5), series.Returns.First().Return);
    }

    [Fact]
    public void A_symbol_chooses_its_sheet_and_a_percent_format_is_a_percent_sign()
    {
        var series = file.One(SampleWorkbook.Bytes(), new ReadOptions { Symbol = "Fund" });

        Assert.Equal([Math.Log(1.25), Math.Log(0.5)], series.Returns.Select(tick => tick.Return));
    }

    [Fact]
    public void A_symbol_chooses_its_list_in_a_json_document()
    {
        var document = """{"A":[[1700000000,1],[1700000001,2]],"B":[[1700000000,5],[1700000001,6],[1700000002,7]]}""";

        var series = file.One(document, new ReadOptions { Symbol = "A" });

        Assert.Equal([1, 2], series.Ticks.Select(tick => tick.Price));
    }

    [Theory]
    [InlineData("Date,Time,Half,Close\n2024-01-15,11:00,AM,1\n2024-01-15,12:00,PM,1\n2024-01-15,1:00,PM,1\n")]
    [InlineData("Date,Time,Close\n2024-01-15,11,1\n2024-01-15,12,1\n2024-01-15,13,1\n")]
    public void A_clock_may_be_in_parts_or_in_hours(string text) =>
        Assert.Equal([12, 13], file.One(text).Returns.Select(tick => tick.Time.TimeOfDay.TotalHours));

    [Fact]
    public void A_bid_and_an_ask_give_the_mid()
    {
        var series = file.One("time,bid,ask\n2020-01-01,99,101\n2020-01-02,103,105\n");

        Assert.Equal([100, 104], series.Ticks.Select(tick => tick.Price));
    }

    [Theory]
    [InlineData("{0:MM/dd/yyyy}")]
    [InlineData("{0:dd/MM/yyyy}")]
    [InlineData("{0:yyyy-MM}")]
    [InlineData("{0:yyyy.MM}")]
    [InlineData("{0:MMM-yy}")]
    [InlineData("{0:yyyy'M'MM}")]
    public void Monthly_dates_are_known_by_their_even_steps(string format)
    {
        var months = Enumerable.Range(0, 30).Select(new DateTime(1999, 1, 1).AddMonths).ToList();
        var rows = months.Select(month => string.Format(CultureInfo.InvariantCulture, format + ",5\n", month));

        var series = file.One("Date,Close\n" + string.Concat(rows));

        Assert.Equal(months.Skip(1), series.Returns.Select(tick => tick.Time));
    }

    [Theory]
    [InlineData("day-first", 4)]
    [InlineData("MM/dd/yyyy", 3)]
    [InlineData("%d/%m/%Y", 4)]
    public void A_date_format_settles_the_order(string format, int month)
    {
        var series = file.One("date,close\n02/01/2021,1\n03/04/2021,2\n", new ReadOptions { DateFormat = format });

        Assert.Equal(month, series.From.Month);
    }

    [Fact]
    public void Unix_milliseconds_around_1970_keep_one_unit()
    {
        var series = file.One("time,close\n-315619200000,1\n86400000,2\n31536000000,3\n978307200000,4\n");

        Assert.Equal([1970, 1971, 2001], series.Returns.Select(tick => tick.Time.Year));
    }

    [Fact]
    public void The_hour_that_comes_twice_is_read_in_order()
    {
        string[] clock = ["00:30", "01:00", "01:30", "01:00", "01:30", "02:00"];
        var rows = clock.Select((time, index) => $"2024-11-03 {time},{100 + index}\n");
        var inNewYork = new ReadOptions { GivenZone = TimeZoneInfo.FindSystemTimeZoneById("America/New_York") };

        var series = file.One("time,close\n" + string.Concat(rows), inNewYork);

        Assert.Equal([5, 5.5, 6, 6.5, 7], series.Returns.Select(tick => tick.Time.TimeOfDay.TotalHours));
        Assert.DoesNotContain("warning", file.Said, StringComparison.Ordinal);
    }

    [Fact]
    public void A_split_and_a_spike_are_named_and_kept()
    {
        const int Spike = 10;
        const int Split = 20;
        static double Factor(int index) =>
            index switch
            {
                Spike => 1.2,
                >= Split => 0.25,
                _ => 1,
            };
        var rows = Clean.Select(
            (row, index) => FormattableString.Invariant($"{row.Day:yyyy-MM-dd},{(1000 + index % 3) * Factor(index)}\n")
        );

        var series = file.One("date,close\n" + string.Concat(rows));

        Assert.Equal(Clean.Length - 1, series.Count);
        Assert.Matches(
            $"splits.*{Clean[Split].Day:yyyy-MM-dd} .*\n.*spikes.*{Clean[Spike].Day:yyyy-MM-dd} ",
            file.Said
        );
    }

    [Theory]
    [InlineData("2020-01-01,100\n2020-01-02,101\n", ": 1 return of prices,")]
    [InlineData("2020-01-01,100\n2020-01-02,101\n2020-01-03,102\n", ": 2 returns of prices,")]
    [InlineData("2020-01-01 09:30,100\n2020-01-01 09:30,101\n", ": 1 row of prices shares its time")]
    [InlineData(
        "2020-01-01 09:30,100\n2020-01-01 09:30,101\n2020-01-01 09:30,102\n",
        ": 2 rows of prices share their time"
    )]
    public void A_count_in_a_message_agrees_with_its_noun(string rows, string expected)
    {
        file.Read("time,close\n" + rows);

        Assert.Contains(expected, file.Said, StringComparison.Ordinal);
    }
}
