using System.Text.Json;
using System.Text.Json.Nodes;
using RegimeMonitor.Models.Baselines;
using RegimeMonitor.Models.Inference;
using RegimeMonitor.Models.Json;

namespace RegimeMonitor.Models.Tests;

public class RealizedTests
{
    private static readonly Specimen Realized = Zoo.All["realized"];

    [Fact]
    public void A_long_simulated_series_gives_back_the_parameters_of_the_graded_part()
    {
        var truth = JsonNumbers.Of(Realized.Model.ToJson()).ToDictionary();

        var fit = ModelFamilies.Fit(Realized.Draw(12_000, seed: 5), Realized.Options with { Plain = true });

        var graded = fit.Estimates.Where(estimate => estimate.Name.StartsWith("graded.", StringComparison.Ordinal));
        Assert.True(fit.Converged);
        Assert.Equal(10, graded.Count());
        Assert.All(graded, estimate =>
            Assert.Equal(truth[estimate.Name], estimate.Value, 3 * estimate.StandardError!.Value)
        );
    }

    [Theory]
    [InlineData(0, "the returns have no ranges")]
    [InlineData(40, "only 40 of the 1000 returns have a range")]
    public void With_too_few_ranges_the_fit_says_so_and_forecasts_about_as_blend_does(int known, string warning)
    {
        var bars = RealizedCases.Bars(1000, seed: 1, t => t < known ? RealizedCases.TicksInBar : 0);

        var realized = ModelFamilies.Fit(bars, new FitOptions { Family = "realized" });
        var blend = ModelFamilies.Fit(bars, new FitOptions { Family = "blend" });

        Assert.Contains(realized.Warnings, text => text.StartsWith(warning, StringComparison.Ordinal));
        var ratios = realized.Model.ValuesAtRisk(bars).Zip(blend.Model.ValuesAtRisk(bars), (one, other) => one / other);
        Assert.All(ratios, ratio => Assert.Equal(1, ratio, 0.03));
    }

    [Fact]
    public void A_fit_warns_of_one_wild_range_and_of_ranges_that_are_all_too_wide_but_not_of_true_ones()
    {
        var bars = Realized.Draw(500, seed: 1);
        Observation[] oneWild = [.. bars[..31], bars[31] with { Range = 4.6 }, .. bars[32..]];
        var allWide = Array.ConvertAll(bars, bar => bar with { Range = 2 * bar.Range });
        string WarningsOf(Observation[] series) =>
            string.Join('\n', ModelFamilies.Fit(series, Realized.Options with { Diagnose = false }).Warnings);

        Assert.Equal("", WarningsOf(bars));
        Assert.Matches("in 1 bar that a high or a low may be wrong, most of all on 1950-02-01", WarningsOf(oneWild));
        Assert.Matches(@"takes up only 2\d% of its range", WarningsOf(allWide));
    }

    [Fact]
    public void A_refit_takes_up_ranges_that_have_begun_to_come_and_drops_those_that_have_ceased()
    {
        var without = RealizedCases.Bars(1000, seed: 1, _ => 0);
        var with = RealizedCases.Bars(1000, seed: 1, _ => RealizedCases.TicksInBar);
        var options = new FitOptions
        {
            Family = "realized",
            FromPreviousOnly = true,
            Diagnose = false,
        };
        var coldWithout = ModelFamilies.Fit(without, options);
        var coldWith = ModelFamilies.Fit(with, options);

        Assert.Equal(coldWith.LogLikelihood, ModelFamilies.Fit(with, options, coldWithout.Model).LogLikelihood, 0.01);
        Assert.Equal(
            coldWithout.LogLikelihood,
            ModelFamilies.Fit(without, options, coldWith.Model).LogLikelihood,
            0.01
        );
        Assert.True(coldWith.LogLikelihood > coldWithout.LogLikelihood + 10);
    }

    [Fact]
    public void The_garch_rule_caps_its_news_and_puts_the_scaled_square_for_a_range_that_is_unknown()
    {
        var rule = new VarianceRule(Omega: 1, Alpha: 0.1, Gamma: 0.2, Beta: 0.5)
        {
            Ranges = new(Delta: 0.3, Ratio: 0.75),
        };

        Assert.Equal(1 + 0.3 * 4 + 0.3 * 3 + 0.5 * 2, rule.After(2, deviation: -2, rangeVariance: null).Value, 1e-12);
        Assert.Equal(1 + 0.1 * 50 + 0.3 * 50 + 0.5 * 2, rule.After(2, deviation: 9, rangeVariance: 70).Value, 1e-12);
    }

    [Fact]
    public void A_profile_scales_a_range_as_it_scales_the_return()
    {
        var start = new DateTime(2024, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        var flat = Realized
            .Draw(2400, seed: 2)
            .Select((bar, hour) => bar with { Time = start.AddHours(hour) })
            .ToArray();
        var peaked = Array.ConvertAll(flat, bar => bar.Time.Hour == 9 ? bar.DividedBy(0.25) : bar);
        var options = Realized.Options with { Diagnose = false };

        var ofFlat = ParameterSet.Fit(flat, options);
        var ofPeaked = ParameterSet.Fit(peaked, options);

        // If the range were left as it is, every ninth hour would look like a storm.
        var flatHigh = RegimeReading.Of(ofFlat.Parameters, flat).High;
        var peakedHigh = RegimeReading.Of(ofPeaked.Parameters, peaked).High;
        Assert.Equal(flatHigh, peakedHigh, Near.Within(0.05));
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.1)]
    public void Forecasts_of_ten_bars_are_breached_about_as_often_as_their_level_says(double level)
    {
        const int Steps = 10;
        const int Stretches = 10_000;
        var filter = Realized.Model.CreateFilter();

        var breaches = 0;
        foreach (var stretch in Realized.Draw(Steps * Stretches, seed: 3).Chunk(Steps))
        {
            var valueAtRisk = filter.ForecastHorizon(Steps).ForecastTailRisk(level).ValueAtRisk;
            breaches += stretch.Sum(bar => bar.Return) < valueAtRisk ? 1 : 0;
            Array.ForEach(stretch, bar => filter.Update(bar));
        }

        Assert.Equal(level * Stretches, breaches, 3.5 * Math.Sqrt(level * Stretches));
    }

    [Fact]
    public void The_garch_parts_forecast_of_a_year_stays_near_the_graded_parts_though_its_persistence_is_above_one()
    {
        var parts = RealizedCases.Parts;
        double YearOf(RegimeModel model) => model.CreateFilter().ForecastHorizon(250).ForecastTailRisk().ValueAtRisk;

        Assert.True(parts.Gjr.Rule.Persistence + parts.Gjr.Rule.Ranges!.Delta.Value > 1);
        Assert.InRange(YearOf(parts.Gjr) / YearOf(parts.Graded), 0.6, 2);
    }

    [Theory]
    [InlineData(100, 104, 99, 102, 104.0 / 99)]
    [InlineData(100, 97, 95, 96, 100.0 / 95)]
    [InlineData(100, 102, 102, 102, null)]
    public void A_bars_range_counts_the_close_before(
        double before,
        double high,
        double low,
        double close,
        double? ratio
    )
    {
        var bar = Observation.OfBar(time: default, before, high, low, close);

        Assert.Equal(Math.Log(close / before), bar.Return);
        Assert.Equal(ratio is null ? null : Math.Log(ratio.Value), bar.Range);
    }

    [Theory]
    [InlineData("graded", "rangeScale", "0", "'rangeScale'")]
    [InlineData("graded", "rangeSlope", "-0.1", "'rangeSlope'")]
    [InlineData("graded", "rangeLevel", null, "rangeLevel")]
    [InlineData("gjr", "delta", "-0.1", "'delta'")]
    [InlineData("gjr", "delta", null, "delta")]
    [InlineData(null, "returnShare", "1.5", "'returnShare'")]
    [InlineData(null, "model", "\"blend\"", "is not a parameter")]
    public void A_wrong_parameter_is_named(string? part, string name, string? value, string expected)
    {
        var json = Realized.Model.ToJson();
        var owner = part is null ? json : json[part]!.AsObject();
        owner.Remove(name);
        if (value is not null)
        {
            owner[name] = JsonNode.Parse(value);
        }

        var error = Assert.Throws<ModelException>(() => ModelFamilies.Parse(JsonElement.Parse(json.ToJsonString())));

        Assert.Contains(expected, error.Message, StringComparison.Ordinal);
    }
}
