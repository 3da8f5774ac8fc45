using RegimeMonitor.Filter;
using RegimeMonitor.Models;
using RegimeMonitor.Recalibrate;

namespace RegimeMonitor.Stages.Tests.Filter;

/// <summary>Half-hour returns with a known pattern, across changes of the clocks. Every tenth day is short.</summary>
public sealed class IntradayTests
{
    private const double Overnight = 6;

    private static readonly TimeZoneInfo NewYork = TimeZoneInfo.FindSystemTimeZoneById("America/New_York");
    private static readonly double[] Pattern = [Overnight, 2, 1.5, 1, 0.8, 0.6, 0.6, 0.6, 0.6, 1.6, 0.8, 1, 1.5];
    private static readonly (DateTime Time, double Factor)[] Slots = [.. AllSlots()];

    private static readonly Observation[] Returns =
    [
        .. Slots.Zip(Given.Returns(Slots.Length), (slot, value) => new Observation(slot.Time, slot.Factor * value)),
    ];
    private static readonly ModelFit Fit = ParameterSet.Fit(Returns, new FitOptions { TimeZone = NewYork });

    [Fact]
    public void The_profile_is_found_within_its_sampling_error()
    {
        var unit = Math.Sqrt(Pattern.Skip(1).Average(factor => factor * factor));

        // Three standard errors of a mean of 400 sizes.
        Assert.All(Slots.Zip(Slots.Skip(1)), pair =>
            Assert.InRange(
                Fit.Profile!.Factor(pair.First.Time, pair.Second.Time) * unit / pair.Second.Factor,
                0.85,
                1.15
            )
        );
    }

    [Fact]
    public void A_return_over_a_missing_bar_has_the_variance_of_both()
    {
        double Factor(int from, int to) => Fit.Profile!.Factor(Slots[from].Time, Slots[to].Time);

        Assert.Equal(double.Hypot(Factor(1, 2), Factor(2, 3)), Factor(1, 3), 1e-12);
    }

    [Fact]
    public void Bars_that_are_often_missing_do_not_inflate_their_neighbours()
    {
        var random = new Random(1);
        var thin = new List<Observation>();
        var carried = 0.0;
        foreach (var (entry, slot) in Returns.Zip(Slots))
        {
            carried += entry.Return;
            if (slot.Factor != 0.6 || random.NextDouble() < 0.5)
            {
                thin.Add(entry with { Return = carried });
                carried = 0;
            }
        }

        var profile = ParameterSet
            .Fit([.. thin], new FitOptions { TimeZone = NewYork, Endogeneity = Endogeneity.None })
            .Profile!;

        double Midday(Models.Intraday.IntradayProfile of) =>
            Enumerable.Range(5, 4).Average(slot => of.Factor(Slots[slot - 1].Time, Slots[slot].Time));
        Assert.InRange(Midday(profile) / Midday(Fit.Profile!), 0.9, 1.1);
    }

    [Fact]
    public void The_stream_forecasts_in_the_returns_own_unit_and_the_opening_pages_no_more_than_any_bar()
    {
        var document = FitDocument.TryDecode(FitDocument.Of(Fit, Returns, null).Encode())!;
        var settings = new FilterSettings
        {
            Parameters = document,
            Symbols = new FilterRules { Level = 0.05 },
        };
        using var filter = new Bench(new FilterStage(settings));
        foreach (var (offset, (time, value)) in Returns.Index())
        {
            filter.Arrive(new Tick("A", time) { Return = value });
            if (offset % 500 == 0)
            {
                filter.Restart();
            }
        }

        var states = filter.All<RegimeState>();
        Assert.Equal("30m", $"{document.Bar}");
        Assert.Equal(Fit.LogLikelihood, states.Sum(state => state.LogDensity!.Value), 1e-6);
        Assert.InRange(
            states.Where((_, i) => Slots[i].Factor == Overnight).Average(state => state.VarBreach == true ? 1.0 : 0),
            0.02,
            0.08
        );

        // Only the night after a half day comes unannounced.
        var surprises = Enumerable
            .Range(1, states.Count - 1)
            .Where(i => states[i].Previous!.Cte != states[i - 1].Next!.Cte)
            .ToList();
        Assert.Equal(
            Enumerable
                .Range(7, states.Count - 7)
                .Where(i => Slots[i].Factor == Overnight && Slots[i - 7].Factor == Overnight),
            surprises
        );
        Assert.All(surprises, i => Assert.InRange(states[i].Previous!.Cte / states[i - 1].Next!.Cte, 7, 13));
    }

    [Fact]
    public void Daily_returns_get_no_profile_and_a_missing_zone_gets_a_warning()
    {
        Observation[] daily = [.. Returns.Take(300).Select((entry, day) => entry with { Time = Given.Day(day) })];

        Assert.Null(ParameterSet.Fit(daily, new FitOptions()).Profile);
        Assert.Contains(ParameterSet.Fit(Returns[..300], new FitOptions()).Warnings, warning =>
            warning.Contains("no time zone", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(86_400, 2500)]
    [InlineData(300, 25_920)]
    [InlineData(1, 2500)]
    public void The_default_window_covers_ninety_days_of_intraday_bars(int seconds, int expected)
    {
        var window = new SymbolWindow("SPX", 7, new RefitPolicy());

        for (var sequence = 1; sequence <= 40_000; sequence++)
        {
            var time = Given.Day(0).AddSeconds((double)sequence * seconds);
            window.Add(Given.State(sequence) with { Time = time }, now: default);
        }

        Assert.InRange(window.Returns.Length, expected - 2, expected + 2);
    }

    /// <summary>The time of each return, and the factor by which the pattern scales it.</summary>
    private static IEnumerable<(DateTime Time, double Factor)> AllSlots()
    {
        var openings = Enumerable
            .Range(0, 600)
            .Select(day => new DateTime(2023, 1, 2, 9, 30, 0).AddDays(day))
            .Where(opening => opening.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday));
        foreach (var (day, opening) in openings.Index())
        {
            var slots = day % 10 == 9 ? 7 : Pattern.Length;
            for (var slot = 0; slot < slots; slot++)
            {
                yield return (TimeZoneInfo.ConvertTimeToUtc(opening.AddMinutes(30 * slot), NewYork), Pattern[slot]);
            }
        }
    }
}
