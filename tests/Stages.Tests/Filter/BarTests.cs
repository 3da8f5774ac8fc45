using System.Globalization;
using CsCheck;
using RegimeMonitor.Filter;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Stages.Tests.Filter;

public sealed class BarTests : IDisposable
{
    private static readonly DateTime Start = DateTime.UnixEpoch.AddSeconds(1_700_000_040);

    private readonly Bench filter;
    private Watermark? watermark;

    public BarTests() => filter = new(Stage("1m"));

    private IEnumerable<(double Second, double Return)> States =>
        filter.All<RegimeState>().Select(state => ((state.Time - Start).TotalSeconds, state.Return));

    public void Dispose() => filter.Dispose();

    [Theory]
    [InlineData("5m", "UTC", "2024-03-08 10:05:00", "2024-03-08 10:10")]
    [InlineData("1h", "Asia/Kolkata", "2024-03-08 04:00:00", "2024-03-08 04:30")]
    [InlineData("1d", "America/New_York", "2024-03-10 05:00:00", "2024-03-11 04:00")] // A day of 23 hours.
    [InlineData("1d", "America/New_York", "2024-03-09 04:59:59", "2024-03-09 05:00")]
    [InlineData("1h", "America/New_York", "2024-11-03 05:30:00", "2024-11-03 06:00")] // The hour that comes twice.
    [InlineData("1d", "America/Sao_Paulo", "2018-11-03 12:00:00", "2018-11-04 03:00")] // A day with no midnight.
    [InlineData("4h", "America/New_York", "2024-11-03 04:30:00", "2024-11-03 09:00")]
    [InlineData("4h", "America/New_York", "2024-03-10 05:30:00", "2024-03-10 08:00")]
    [InlineData("1w", "Asia/Shanghai", "2024-03-08 15:59:59", "2024-03-08 16:00")]
    [InlineData("1w", "Asia/Shanghai", "2024-03-08 16:00:00", "2024-03-15 16:00")]
    public void A_bar_ends_by_the_exchanges_clock(string bar, string zone, string time, string end)
    {
        static DateTime Utc(string text) =>
            DateTime.Parse(text + "Z", CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal);
        var calendar = new BarCalendar(Bar.TryParse(bar), new TradingHours { Zone = zone });
        Assert.Equal(Utc(end), calendar.EndOf(Utc(time)));
    }

    [Fact]
    public void Bars_of_prices_go_from_close_to_close_whatever_restarts()
    {
        var anyStep = Gen.Select(Gen.Int[1, 100], Gen.Double[50, 150]);

        anyStep
            .Array[1, 40]
            .ForAll(100, steps =>
            {
                using var stream = new Bench(Stage("1m"));
                var ticks = TicksOf(steps);
                foreach (var tick in ticks)
                {
                    stream.Arrive(tick);
                    stream.Restart();
                }

                // The last minute's bar is still open.
                var minutes = ticks.GroupBy(tick => tick.Time.Ticks / TimeSpan.TicksPerMinute).SkipLast(1);
                var closes = minutes.Select(minute => minute.Last()).ToList();
                var expected = closes.Zip(closes.Skip(1), (a, b) =>
                    (b.Time, Math.Log(b.Price!.Value / a.Price!.Value))
                );
                Assert.Equal(expected, stream.All<RegimeState>().Select(state => (state.Time, state.Return)));
            });
    }

    [Fact]
    public void Returns_add_up_and_a_rebase_inside_a_bar_leaves_the_split_out()
    {
        Send(0, value: 0.25);
        Send(30, value: 0.5);
        Send(60, price: 100);
        Send(120, price: 110);
        Send(130, price: 55, rebase: true);
        Send(140, price: 66);
        Send(300, price: 1);

        Assert.Equal([(30, 0.75), (140, Math.Log(1.1) + Math.Log(1.2))], States);
    }

    [Fact]
    public void The_clock_closes_a_quiet_bar_through_the_journal_and_a_later_tick_of_it_is_late()
    {
        Send(10, value: 0.5);
        Look(at: 64);
        Assert.Empty(filter.Outputs);

        Look(at: 65);
        Look(at: 66);
        Assert.Empty(States);
        filter.Push(Topic.Journal, "A", Assert.Single(filter.All<BarClosed>()));
        Send(59, value: 0.1);
        Send(60, value: 0.1);
        filter.Push(Topic.Journal, "A", filter.All<BarClosed>()[0]);

        Assert.Equal([(10, 0.5)], States);
        Assert.Equal("late", Assert.Single(filter.All<Rejection>()).Reason);
    }

    [Fact]
    public void The_clock_waits_for_a_backlog_for_the_end_of_an_outage_and_for_live_ticks()
    {
        Send(10, value: 0.5, history: true);
        Look(at: 600);
        Send(70, value: 0.5);
        Look(at: 600, since: 598);
        Look(at: 700, journalEnd: 99);

        Assert.Empty(filter.All<BarClosed>());
    }

    [Fact]
    public void Parameters_of_another_bar_length_are_refused()
    {
        filter.Push(
            Topic.Journal,
            "A",
            new ParametersPushed(Given.Parameters with { Bar = Bar.TryParse("1d") }, Pin: false)
        );

        Assert.Equal("wrong-bar", Assert.IsType<Rejection>(Assert.Single(filter.Outputs).Message).Reason);
    }

    [Fact]
    public void Another_bar_length_begins_a_new_epoch()
    {
        Array.ForEach([0, 60], second => Send(second, value: 0.1));

        filter.Restart(Stage("5m"));
        Array.ForEach([120, 600], second => Send(second, value: 0.1));

        Assert.Equal(
            [(1, "1m"), (1, "5m")],
            filter.All<RegimeState>().Select(state => (state.Sequence, $"{state.Bar}"))
        );
        Assert.Single(filter.All<EpochEnded>());
    }

    private static List<Tick> TicksOf((int SecondsLater, double Price)[] steps)
    {
        var ticks = new List<Tick>();
        var time = Start;
        foreach (var (secondsLater, price) in steps)
        {
            time = time.AddSeconds(secondsLater);
            ticks.Add(new Tick("A", time) { Price = price });
        }

        return ticks;
    }

    private FilterStage Stage(string bar) =>
        new(new FilterSettings { Symbols = new FilterRules { Bar = Bar.TryParse(bar) } }, () => watermark);

    private void Send(int second, double? price = null, double? value = null, bool rebase = false, bool history = false)
    {
        var tick = new Tick("A", Start.AddSeconds(second))
        {
            Price = price,
            Return = value,
            Rebase = rebase,
            History = history,
        };
        filter.Arrive(tick);
    }

    /// <summary>Shows the bar clock a watermark. Its times are in seconds after the start.</summary>
    private void Look(int at, int since = 0, int journalEnd = 0)
    {
        watermark = new Watermark(
            Start.AddSeconds(since),
            Start.AddSeconds(at),
            new Dictionary<int, long> { [0] = journalEnd }
        );
        filter.Advance(Start.AddDays(1), position: filter.TicksArrived);
    }
}
