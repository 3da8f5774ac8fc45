using System.Globalization;
using RegimeMonitor.Alerts;
using RegimeMonitor.Alerts.Metrics;

namespace RegimeMonitor.Stages.Tests.Alerts;

public sealed class StaleFeedTests : IDisposable
{
    private readonly Bench alerts = new(
        new AlertsStage(
            new AlertRules { Heartbeat = TimeSpan.FromMinutes(5), Hours = NewYork("Mon-Fri 09:30-16:00") },
            new SymbolMetrics(new Registry().Factory, 10)
        )
    );

    private IEnumerable<string> Ids => alerts.All<Alert>().Select(alert => alert.Id);

    public void Dispose() => alerts.Dispose();

    [Theory]
    [InlineData("Mon-Fri 09:30-16:00", "2024-03-05 15:00", "2024-03-05 15:05")]
    [InlineData("Mon-Fri 09:30-16:00", "2024-03-08 20:58", "2024-03-11 13:33")] // The clocks go forward.
    [InlineData("Mon-Fri 09:30-16:00", "2024-07-03 21:00", "2024-07-05 13:35")] // A holiday.
    [InlineData("Sun-Thu 18:00-17:00", "2024-03-05 21:58", "2024-03-05 23:03")] // Overnight, with a break.
    [InlineData("Sun-Thu 18:00-17:00", "2024-03-01 21:58", "2024-03-03 23:03")]
    [InlineData("Tue 13:00-15:00,Tue 09:00-11:30", "2024-03-05 16:29", "2024-03-05 18:04")]
    [InlineData("", "2024-03-09 04:58", "2024-03-09 05:03")]
    public void Only_trading_time_counts(string hours, string start, string expected) =>
        Assert.Equal(Utc(expected), NewYork(hours).After(Utc(start), TimeSpan.FromMinutes(5)));

    [Fact]
    public void A_silence_raises_one_alert_and_its_end_another_across_a_restart()
    {
        Hear(1, "2024-03-08 20:58");
        Look("2024-03-10 12:00", "2024-03-11 13:32");
        Assert.Empty(Ids);

        Look("2024-03-11 13:33", "2024-03-11 14:00");
        alerts.Restart();
        Look("2024-03-11 14:10", "2024-03-11 14:20");
        Hear(2, "2024-03-11 14:21");
        Look("2024-03-11 14:22");

        Assert.Equal(["SPX:7:1:stale-feed", "SPX:7:2:feed-resumed"], Ids);
    }

    [Fact]
    public void Neither_a_backlog_nor_a_backfill_nor_the_monitors_own_absence_is_a_stale_feed()
    {
        Hear(1, "2024-03-05 15:00");
        alerts.Advance(Utc("2024-03-05 16:00"), isBehind: true);
        alerts.Restart();
        Look("2024-03-05 17:00");
        Hear(2, "2024-03-05 17:01", history: true);
        Look("2024-03-05 18:00");

        Assert.Empty(Ids);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_live_feed_that_stops_during_a_backfill_is_still_missed(bool isEndReadFirst)
    {
        Hear(1, "2024-03-05 15:00");
        if (isEndReadFirst)
        {
            alerts.Push(Topic.Parameters, "SPX", new EpochEnded(new StateId(7, 1)));
            alerts.Restart();
        }

        Hear(1, "2024-03-05 15:01", history: true, epoch: 8);
        alerts.Restart();
        Look("2024-03-05 15:02", "2024-03-05 15:08");

        Assert.Equal(["SPX:8:1:stale-feed"], Ids);
    }

    private static DateTime Utc(string time) =>
        DateTime.Parse(time + "Z", CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal);

    private static TradingHours NewYork(string hours) =>
        new()
        {
            Zone = "America/New_York",
            Sessions =
            [
                .. hours
                    .Split(',', StringSplitOptions.RemoveEmptyEntries)
                    .Select(text => Session.TryParse(text)!.Value),
            ],
            Holidays = [new(2024, 7, 4)],
        };

    private void Hear(int sequence, string time, bool history = false, long epoch = 7) =>
        alerts.Push(
            new Received(
                Topic.States,
                new RecordSource("states", 0, sequence),
                new DateTimeOffset(Utc(time)).ToUnixTimeMilliseconds(),
                "SPX",
                (Given.State(sequence, epoch: epoch) with { History = history }).Encode()
            )
        );

    private void Look(params string[] times) => Array.ForEach(times, time => alerts.Advance(Utc(time)));
}
