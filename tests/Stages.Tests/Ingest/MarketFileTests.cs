using RegimeMonitor.Ingest.Files;

namespace RegimeMonitor.Stages.Tests.Ingest;

public sealed class MarketFileTests
{
    private readonly ReadReport report = new("prices.csv");

    [Fact]
    public void The_adjusted_close_wins_rows_are_ordered_and_a_return_spans_a_missing_price()
    {
        var series = Read("Date,Close,Adj Close\n2020-01-06,1,121\n2020-01-03,1,null\n2020-01-02,1,110\n2020-01-01,1,100\n");

        Assert.Equal([(2, Math.Log(1.1)), (6, Math.Log(1.1))], series.Returns.Select(tick => (tick.Time.Day, tick.Return!.Value)));
        Assert.Contains("prices.csv: skipped 1 row, first at line 3: the value is missing", report.Lines);
    }

    [Fact]
    public void The_first_return_in_a_range_starts_from_the_price_before_it()
    {
        var series = Read("date,close\n2020-01-01,1\n2020-01-02,2\n2020-01-03,8\n2020-01-04,9\n", new ReadOptions { From = new(2020, 1, 3), To = new(2020, 1, 3) });

        Assert.Equal(Math.Log(4), Assert.Single(series.Returns).Return);
        Assert.Equal([2, 8], series.Ticks.Select(tick => tick.Price));
    }

    [Fact]
    public void Simple_returns_in_percent_become_log_returns() => Assert.Equal(
        Math.Log(0.5), Read("date,x\n2020-01-01,-50\n", new ReadOptions { Values = ValueKind.SimpleReturns, Unit = InputUnit.Percent }).Returns.First().Return);

    [Fact]
    public void Prices_are_not_taken_for_returns() => Assert.Contains(
        "holds prices and not returns",
        Assert.Throws<InputException>(() => Read("date,return\n" + string.Concat(Enumerable.Range(1, 25).Select(day => $"2020-01-{day:00},{100 + day}\n")))).Message,
        StringComparison.Ordinal);

    [Theory]
    [InlineData("date,return\n2020-01-01,1.2\n2020-01-02,-0.8\n", "looks like percent")]
    [InlineData("date,close\n2020-01-01,1\n2020-01-02,abc\n", "line 3: 'abc' in 'close'")]
    [InlineData("date,close\n2020-01-01,1\n2020-01-02,1,5\n", "line 3: the row has 3 cells")]
    [InlineData("date,close\n03/04/2021,1\n04/04/2021,2\n", "03/04/2021")]
    [InlineData("date,close\n2020-01-01,1\n", "it has no returns")]
    public void What_would_need_a_guess_is_refused_by_name(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(text)).Message, StringComparison.Ordinal);

    private Series Read(string text, ReadOptions? options = null) => Assert.Single(MarketFile.Read("prices.csv", () => new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text)), options ?? new(), report));
}
