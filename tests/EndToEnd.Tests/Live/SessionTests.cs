using System.Globalization;

namespace RegimeMonitor.EndToEnd.Tests.Live;

/// <summary>Session bars give one state for each trading day, in the stream as for a file.</summary>
public sealed class SessionTests
{
    private const string Symbol = "X";

    [Fact]
    public void A_year_of_five_minute_rows_gives_a_state_for_each_trading_day_in_new_york()
    {
        var file = Repository.MarketData("spy-5min.csv");
        var rows = File.ReadLines(file).Skip(1).Select(Row.Parse);
        var days = rows.Where(IsInNewYorkHours).GroupBy(row => row.Time.Date).Select(day => day.ToList()).ToList();

        var states = StatesOfStreamAndFilter(file, "Mon-Fri 09:30-16:00", "America/New_York");

        AssertOneStateForEachDayAfterTheFirst(days, states);
    }

    [Fact]
    public void A_future_that_trades_through_midnight_gives_a_state_for_each_trading_day()
    {
        using var scratch = new Scratch();
        var days = DaysOfFuture(from: new DateTime(2024, 3, 4), through: new DateTime(2024, 11, 8));
        var lines = days.SelectMany(day => day).Select(row => FormattableString.Invariant($"{row.Time:O},{row.Close}"));
        var file = scratch.Write("future.csv", string.Join('\n', ["time,close", .. lines]));

        var states = StatesOfStreamAndFilter(file, "Sun-Thu 17:00-16:00", "America/Chicago");

        AssertOneStateForEachDayAfterTheFirst(days, states);
    }

    /// <summary>The dates on which the United States changed their clocks are spelt out, to need no zone.</summary>
    private static int SummerHours(DateTime day)
    {
        var isSummerOf2024 = day >= new DateTime(2024, 3, 10) && day < new DateTime(2024, 11, 3);
        return isSummerOf2024 || day >= new DateTime(2025, 3, 9) ? 1 : 0;
    }

    private static bool IsInNewYorkHours(Row row)
    {
        var clock = TimeOnly.FromDateTime(row.Time.AddHours(SummerHours(row.Time) - 5));
        return clock >= new TimeOnly(9, 30) && clock <= new TimeOnly(16, 0);
    }

    /// <summary>For each weekday, a price on every hour from 17:00 on the day before to 16:00, in Chicago.</summary>
    private static List<List<Row>> DaysOfFuture(DateTime from, DateTime through)
    {
        var random = new Random(1);
        var price = 5000.0;
        var days = new List<List<Row>>();
        for (var day = from; day <= through; day = day.AddDays(1))
        {
            if (day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday))
            {
                var closes = DateTime.SpecifyKind(day.AddHours(16 + 6 - SummerHours(day)), DateTimeKind.Utc);
                days.Add([.. Enumerable.Range(-23, 24).Select(hour => NextRow(closes.AddHours(hour)))]);
            }
        }

        return days;

        Row NextRow(DateTime time)
        {
            price += random.Next(-10, 11);
            return new Row(time, High: price, Low: price, Close: price);
        }
    }

    /// <summary>Checks that the stream publishes the very lines that <c>filter</c> prints, and gives them.</summary>
    private static List<RegimeState> StatesOfStreamAndFilter(string file, string hours, string zone)
    {
        // The ticks are old, and with this grace no pause in their replay lets the clock close a bar.
        using var desk = new Desk(
            $""" "bar": "session", "hours": "{hours}", "timeZone": "{zone}", "barGrace": "36500d" """
        );
        desk.Run("ingest,filter", Market.FixedParameters).Ready();
        desk.Deployment.Command("replay", file, "--symbol", Symbol).Succeeds();
        desk.Deployment.Settle("ingest");
        desk.Send(Prices.At(Symbol, DateTime.UtcNow, price: 1));
        desk.Deployment.Settle("ingest,filter");

        string[] sessions = ["--bar", "session", "--hours", hours, "--time-zone", zone];
        var printed = Cli.Run(["filter", file, "--symbol", Symbol, .. sessions, .. Market.FixedParameters]).Lines;
        Assert.Equal(printed, desk.States.Drained().Texts.Select(Market.WithoutEpoch));
        Assert.Empty(desk.Rejected.Drained().Texts);
        return desk.States.States;
    }

    private static void AssertOneStateForEachDayAfterTheFirst(List<List<Row>> days, List<RegimeState> states)
    {
        Assert.Equal(days.Skip(1).Select(day => day[^1].Time), states.Select(state => state.Time));
        foreach (var (dayBefore, day, state) in days.Zip(days.Skip(1), states))
        {
            var closeBefore = dayBefore[^1].Close;
            var high = Math.Max(closeBefore, day.Max(row => row.High));
            var low = Math.Min(closeBefore, day.Min(row => row.Low));
            Assert.Equal(Math.Log(day[^1].Close / closeBefore), state.Return, 1e-12);
            Assert.Equal(Math.Log(high / low), state.Range!.Value, 1e-12);
        }
    }

    private sealed record Row(DateTime Time, double High, double Low, double Close)
    {
        /// <summary>The columns begin with the time, the open, the high, the low and the close.</summary>
        public static Row Parse(string line)
        {
            var cells = line.Split(',');
            var time = DateTimeOffset.Parse(cells[0], CultureInfo.InvariantCulture).UtcDateTime;
            var prices = Array.ConvertAll(cells[2..5], cell => double.Parse(cell, CultureInfo.InvariantCulture));
            return new Row(time, prices[0], prices[1], prices[2]);
        }
    }
}
