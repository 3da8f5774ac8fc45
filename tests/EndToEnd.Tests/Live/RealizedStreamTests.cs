using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;

namespace RegimeMonitor.EndToEnd.Tests.Live;

/// <summary>The realized model takes the same ranges from a feed's raw ticks as from a vendor's daily file.</summary>
public sealed class RealizedStreamTests : IDisposable
{
    private const string Symbol = "X";
    private const string Stages = "ingest,filter";
    private const int TicksInDay = 20;

    // The ticks are old, and with this grace no pause in their replay lets the clock close a bar.
    private readonly Desk desk = new(
        """
        "model": "realized", "bar": "session", "hours": "Mon-Fri 09:30-16:00", "timeZone": "UTC", "barGrace": "36500d",
        "levels": [0.025], "upperTail": true, "horizons": [5]
        """
    );

    public void Dispose() => desk.Dispose();

    [Fact]
    public void Raw_ticks_in_session_bars_with_a_restart_in_the_middle_give_what_filter_gives_for_the_daily_file()
    {
        var days = DaysOfTicks(count: 300);
        var daily = WriteDailyFile(days);
        var parameters = desk.Files["realized.json"];
        Cli.Run("fit", daily, "--model", "realized", "--out", parameters);
        var ticks = days.SelectMany(day => day).ToList();
        var middleOfADay = ticks.Count / 2 + TicksInDay / 2;

        var first = desk.Run(Stages, "--parameters", parameters).Ready();
        desk.Send(ticks[..middleOfADay]);
        desk.Deployment.Settle(Stages);
        first.Interrupt();
        first.Succeeds();
        desk.Send([.. ticks[middleOfADay..], Prices.At(Symbol, DateTime.UtcNow, price: 1)]);
        desk.Run(Stages, "--parameters", parameters);
        desk.Deployment.Settle(Stages);

        var forecasts = Cli.Words("--levels 0.025 --upper-tail --horizons 5");
        var ofFile = Cli.JsonLines(["filter", daily, "--parameters", parameters, .. forecasts]);
        var ofStream = desk.States.Drained().Texts.Distinct().Select(text => JsonNode.Parse(text)!).ToList();
        Assert.Equal(days.Count - 1, ofFile.Count(state => state["range"] is not null));
        Assert.Equal(ofFile.SelectMany(FiguresOf), ofStream.SelectMany(FiguresOf), Near.Within(1e-9));
    }

    [Fact]
    public void Recalibrate_fits_the_ranges_that_it_has_kept_through_a_restart()
    {
        const string WithFits = Stages + ",recalibrate";
        var fits = desk.Deployment.Listen(Topic.Parameters);
        var days = DaysOfTicks(count: 251);

        var first = desk.Run(WithFits).Ready();
        desk.Send(days[..200].SelectMany(day => day));
        desk.Deployment.Settle(WithFits);
        first.Interrupt();
        first.Succeeds();
        desk.Run(WithFits);
        desk.Send([.. days[200..].SelectMany(day => day), Prices.At(Symbol, DateTime.UtcNow, price: 1)]);

        var live = fits.WaitFor(1).Fits[0];
        var ofFile = Cli.Json("fit", WriteDailyFile(days), "--model", "realized");
        Assert.NotNull(live.Parameters.ToJson()["graded"]!["rangeLevel"]);
        Assert.Equal((double)ofFile["fit"]!["logLikelihood"]!, live.Fit!.LogLikelihood, 0.01);
    }

    /// <summary>Every number that the model gives, wherever it stands in the state.</summary>
    private static IEnumerable<double> FiguresOf(JsonNode state)
    {
        string[] members = ["return", "range", "probabilities", "latent", "transition", "logDensity", "next"];
        return members.SelectMany(name => Models.Json.JsonNumbers.Of(state[name])).Select(number => number.Value);
    }

    /// <summary>The weekdays from 2020 on, whose ticks walk at the volatility of the graded model's factor.</summary>
    private static List<List<Tick>> DaysOfTicks(int count)
    {
        var random = new Random(1);
        var start = new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        var dates = Enumerable.Range(0, 2 * count).Select(day => start.AddDays(day));
        var weekdays = dates.Where(date => date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday));
        var price = 100.0;
        var days = new List<List<Tick>>();
        foreach (var (date, draw) in weekdays.Zip(Zoo.All["graded"].Model.Simulate(seed: 1)).Take(count))
        {
            var step = 0.01 * Math.Exp(0.14 * draw.Latent!.Value) / Math.Sqrt(TicksInDay);
            days.Add([]);
            for (var tick = 0; tick < TicksInDay; tick++)
            {
                price *= Math.Exp(Normal.Sample(random, mean: 0, step));
                days[^1].Add(Prices.At(Symbol, date.AddHours(10).AddMinutes(15 * tick), price));
            }
        }

        return days;
    }

    private string WriteDailyFile(List<List<Tick>> days)
    {
        static string Row(List<Tick> day) =>
            FormattableString.Invariant(
                $"{day[0].Time:yyyy-MM-dd},{day.Max(tick => tick.Price)},{day.Min(tick => tick.Price)},{day[^1].Price}"
            );

        return desk.Files.Write("daily.csv", string.Join('\n', ["Date,High,Low,Close", .. days.Select(Row)]));
    }
}
