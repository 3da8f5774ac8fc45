using System.Globalization;
using RegimeMonitor.Analysis.Files;

namespace RegimeMonitor.Analysis.Tests.Series;

public sealed class SessionTests
{
    private const string NewYork = "America/New_York";
    private const string Chicago = "America/Chicago";
    private const string Shares = "Mon-Fri 09:30-16:00";
    private const string Future = "Sun-Thu 17:00-16:00";

    [Theory]
    [InlineData(Shares, NewYork, "2024-03-08 21:00:00", "2024-03-08 21:00")] // At the bell.
    [InlineData(Shares, NewYork, "2024-03-08 21:00:00.001", "2024-03-11 20:00")] // The clocks go forward.
    [InlineData(Shares, NewYork, "2024-11-02 12:00:00", "2024-11-04 21:00")] // The clocks go back.
    [InlineData(Shares, NewYork, "2024-07-03 20:30:00", "2024-07-05 20:00")] // A holiday.
    [InlineData(Shares, NewYork, "2024-07-02 04:00:00", "2024-07-02 20:00")] // A daily row.
    [InlineData(Future, Chicago, "2024-03-10 22:00:00", "2024-03-11 21:00")]
    [InlineData(Future, Chicago, "2024-03-12 05:30:00", "2024-03-12 21:00")]
    [InlineData(Future, Chicago, "2024-03-15 21:30:00", "2024-03-18 21:00")]
    [InlineData("Mon-Fri 09:30-11:30,Mon-Fri 13:00-15:00", "Asia/Shanghai", "2024-03-08 02:00:00", "2024-03-08 07:00")]
    [InlineData("Mon-Fri 00:00-24:00", "UTC", "2024-03-07 12:00:00", "2024-03-08 00:00")]
    public void A_session_bar_closes_at_the_days_last_bell(string sessions, string zone, string time, string close)
    {
        var calendar = Calendar(sessions, zone);

        Assert.Equal(Utc(close), calendar.ClosingTime(calendar.EndOf(Utc(time))));
    }

    [Fact]
    public void A_tick_out_of_hours_belongs_to_the_coming_bar_but_not_to_its_range()
    {
        var sequence = new TickSequence(new TickRules(Calendar(Shares, NewYork), PrintLimit: null));
        sequence.Accept(At("2024-03-07 21:00", 100));
        sequence.Accept(At("2024-03-07 22:00", 90));
        var beforeOpening = sequence.Peek(cutoff: default);

        sequence.Accept(At("2024-03-08 14:30", 99));
        sequence.Accept(At("2024-03-08 21:00", 102));
        var bar = sequence.Accept(At("2024-03-08 21:01", 120))!;

        Assert.Equal(Math.Log(0.9), beforeOpening!.Return);
        Assert.Equal((Utc("2024-03-08 21:00"), Math.Log(1.02)), (bar.Time, bar.Return));
        Assert.Equal(Math.Log(102 / 99.0), bar.Range!.Value, 1e-15);
    }

    [Fact]
    public void A_daily_row_gives_its_range_though_it_is_stamped_at_midnight()
    {
        var sequence = new TickSequence(new TickRules(Calendar(Shares, NewYork), TickRules.UsualPrintLimit));
        sequence.Accept(At("2024-03-07 05:00", 100));

        sequence.Accept(At("2024-03-08 05:00", 90) with { High = 95, Low = 88 });

        Assert.Equal(Math.Log(100 / 88.0), sequence.Close()!.Range!.Value, 1e-15);
    }

    [Fact]
    public void Each_daily_row_is_a_bar_of_its_own_where_the_session_closes_at_midnight()
    {
        var csv = "Date,Close\n2024-03-01,100\n2024-03-04,101\n2024-03-05,102\n2024-03-06,103\n"u8.ToArray();
        var options = new ReadOptions
        {
            Bar = Bar.Session,
            Sessions = [Session.TryParse("Mon-Fri 00:00-24:00")!.Value],
        };

        var series = MarketFile.Read("A.csv", () => new MemoryStream(csv), options, new ReadReport("A.csv"));

        DateTime[] closes = [Utc("2024-03-05 00:00"), Utc("2024-03-06 00:00"), Utc("2024-03-07 00:00")];
        Assert.Equal(closes, series[0].Returns.Select(tick => tick.Time));
    }

    private static DateTime Utc(string text) =>
        DateTime.Parse(text + "Z", CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal);

    private static Tick At(string time, double price) => new("A", Utc(time)) { Price = price };

    private static BarCalendar Calendar(string sessions, string zone)
    {
        var hours = new TradingHours
        {
            Zone = zone,
            Sessions = [.. sessions.Split(',').Select(text => Session.TryParse(text)!.Value)],
            Holidays = [new DateOnly(2024, 7, 4)],
        };
        return new BarCalendar(Bar.Session, hours);
    }
}
