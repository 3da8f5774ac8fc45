using static RegimeMonitor.Analysis.Tests.Files.HighAndLowTests;

namespace RegimeMonitor.Analysis.Tests.Files;

/// <summary>What becomes of highs and lows that are wrong in a row, or in the whole file.</summary>
public sealed class UnsoundBarTests
{
    private const string Header = "Date,Open,High,Low,Close\n";

    private readonly Fixture file = new();

    [Theory]
    [InlineData("0,0")]
    [InlineData("102,-1")]
    [InlineData("99,102")]
    [InlineData("100.9,99")]
    [InlineData("103,101.1")]
    [InlineData("1o2,99")]
    public void A_row_with_an_impossible_pair_keeps_its_close_and_is_counted(string pair)
    {
        var series = file.One($"Date,High,Low,Close\n2024-01-02,101,99.5,100.25\n2024-01-03,{pair},101\n");

        Assert.Equal([100.25, 101], series.Ticks.Select(tick => tick.Price));
        Assert.Equal([(101, 99.5), (null, null)], Pairs(series));
        Assert.Contains("only the close is used in 1 row, first at line 3", file.Said, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(",")]
    [InlineData("null,null")]
    [InlineData("102,")]
    [InlineData("-99.99,-99.99")]
    public void An_absent_pair_needs_no_warning(string pair)
    {
        var series = file.One($"Date,High,Low,Close\n2024-01-02,101,99,100\n2024-01-03,{pair},101\n");

        Assert.Equal([(101, 99), (null, null)], Pairs(series));
        Assert.DoesNotContain("warning", file.Said, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("10.12,10.01,10.1234", 10.1234, 10.01)]
    [InlineData("10.5,10.12000001,10.12", 10.5, 10.12)]
    [InlineData("10.12,10.12,10.1234", 10.1234, 10.1234)]
    public void Round_off_is_mended(string cells, double high, double low)
    {
        var series = file.One($"Date,High,Low,Close\n2024-01-02,10.21,9.99,10.0512345\n2024-01-03,{cells}\n");

        Assert.Equal((high, low), Pairs(series)[1]);
        Assert.DoesNotContain("warning", file.Said, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0.25)]
    [InlineData(0.995)]
    public void Closes_that_are_adjusted_unlike_the_highs_and_lows_leave_none(double factor)
    {
        var bars = Walk(300).Select((bar, day) => day < 150 ? bar with { Close = bar.Close * factor } : bar);

        AssertNone(file.One(Header + Write(bars)));
        Assert.Contains("the closes are too often outside them", file.Said, StringComparison.Ordinal);
    }

    [Fact]
    public void An_adjusted_close_with_no_raw_one_must_always_be_enclosed()
    {
        var bars = Walk(300).Select((bar, day) => day == 0 ? bar with { Close = bar.Low * 0.99 } : bar);

        AssertNone(file.One("Date,Open,High,Low,Adj Close\n" + Write(bars)));
        Assert.Contains("no raw close to adjust them by", file.Said, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(40, 0, false)]
    [InlineData(1000, 0, true)]
    [InlineData(1000, 800, false)]
    [InlineData(1000, 800, true)]
    public void Closes_that_are_really_opens_leave_none(int days, int firstWrong, bool isNewestFirst)
    {
        var bars = Walk(days).Select((bar, day) => day >= firstWrong ? bar with { Close = bar.Open } : bar);
        var lines = Write(bars).Split('\n');

        AssertNone(file.One(Header + string.Join('\n', isNewestFirst ? lines.Reverse() : lines)));
        Assert.Contains("the closes sit on the opens", file.Said, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(500)]
    [InlineData(1000)]
    public void Opens_that_are_copies_of_the_closes_do_no_harm(int copies) =>
        AssertAllKept(Walk(1000).Select((bar, day) => day < copies ? bar with { Open = bar.Close } : bar));

    [Fact]
    public void Bars_that_bounce_between_a_bid_and_an_ask_are_kept()
    {
        var random = new Random(2);
        double Trade() => random.NextDouble() < 0.9 ? 10.01 : 10;

        AssertAllKept(Enumerable.Range(0, 20_000).Select(_ => Bar.Of([Trade(), Trade(), Trade(), Trade()])));
    }

    [Fact]
    public void Bars_that_mostly_have_one_trade_are_kept() =>
        AssertAllKept(Walk(1000).Select((bar, day) => day % 10 == 0 ? bar : Bar.Of([bar.Close])));

    [Fact]
    public void The_extremes_of_a_longer_time_are_not_taken()
    {
        var walk = Walk(300);
        var bars = walk.Select(
            (bar, day) =>
                bar with
                {
                    High = walk[..(day + 1)].Max(earlier => earlier.High),
                    Low = walk[..(day + 1)].Min(earlier => earlier.Low),
                }
        );

        AssertNone(file.One(Header + Write(bars)));
        Assert.Contains("seem to span more than one row", file.Said, StringComparison.Ordinal);
    }

    /// <summary>True bars of a random walk that moves about 1% a day.</summary>
    private static List<Bar> Walk(int days)
    {
        var random = new Random(1);
        var price = 100.0;
        var bars = new List<Bar>();
        for (var day = 0; day < days; day++)
        {
            var trades = new double[50];
            for (var i = 0; i < trades.Length; i++)
            {
                price *= 1 + 0.005 * (random.NextDouble() - 0.5);
                trades[i] = price;
            }

            bars.Add(Bar.Of(trades));
        }

        return bars;
    }

    private static string Write(IEnumerable<Bar> bars)
    {
        var first = new DateTime(1970, 1, 1);
        var lines = bars.Select(
            (bar, day) =>
                FormattableString.Invariant(
                    $"{first.AddDays(day):yyyy-MM-dd},{bar.Open:F4},{bar.High:F4},{bar.Low:F4},{bar.Close:F4}"
                )
        );
        return string.Join('\n', lines);
    }

    private void AssertAllKept(IEnumerable<Bar> bars)
    {
        var series = file.One(Header + Write(bars));

        Assert.All(Pairs(series), pair => Assert.NotNull(pair.High));
    }

    private sealed record Bar(double Open, double High, double Low, double Close)
    {
        public static Bar Of(double[] trades) => new(trades[0], trades.Max(), trades.Min(), trades[^1]);
    }
}
