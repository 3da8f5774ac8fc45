using RegimeMonitor.Models.ThinTrading;

namespace RegimeMonitor.Models.Tests;

public class ThinTradingTests
{
    public static TheoryData<string> Families => ["graded", "blend", "realized"];

    [Theory]
    [MemberData(nameof(Families))]
    public void A_series_that_turns_thin_after_its_fit_has_no_more_breaches_than_are_due(string family)
    {
        var bars = RealizedCases.Bars(6000, seed: 2, _ => RealizedCases.TicksInBar);
        var model = ModelFamilies.Fit(bars[..1000], new FitOptions { Family = family, Diagnose = false }).Model;

        AssertBreachesOfTradedBars(model, CarryForward(bars[1000..]));
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void A_fit_of_a_thin_series_says_so_and_has_no_more_breaches_than_are_due(string family)
    {
        var bars = CarryForward(RealizedCases.Bars(7500, seed: 2, _ => RealizedCases.TicksInBar));

        var fit = ModelFamilies.Fit(bars[..2500], new FitOptions { Family = family });

        Assert.Contains(fit.Warnings, text => text.StartsWith("the series trades thinly", StringComparison.Ordinal));
        Assert.Equal((2500, fit.Model.LogLikelihood(bars[..2500])), (fit.Observations, fit.LogLikelihood));
        AssertBreachesOfTradedBars(fit.Model, bars[2500..]);
    }

    [Fact]
    public void A_series_with_too_few_trades_is_refused_with_the_reason()
    {
        var returns = Zoo.All["graded"].Draw(100, seed: 1).Select((bar, t) => t % 5 == 0 ? bar.Return : 0);

        var error = Assert.Throws<ModelException>(() =>
            ModelFamilies.Fit(returns, new FitOptions { Family = "blend" })
        );

        Assert.Contains("at least 30 bars with a trade", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void A_zero_in_every_sixth_bar_is_a_return_like_any_other(string family)
    {
        var filter = Zoo.All[family].Model.CreateFilter();
        var plain = ((ThinTradingFilter)Zoo.All[family].Model.CreateFilter()).Inner;

        foreach (var (t, bar) in Zoo.All[family].Draw(300, seed: 1).Index())
        {
            var observation = t % 6 == 0 ? bar with { Return = 0 } : bar;
            Assert.Equal(plain.Update(observation), filter.Update(observation));
            Assert.Equal(plain.ForecastTailRisk(), filter.ForecastTailRisk());
        }
    }

    [Fact]
    public void Idle_bars_keep_the_regime_and_add_their_variance_up_to_a_limit()
    {
        var filter = Zoo.All["blend"].Model.CreateFilter();
        double[] lastMoves = [0.01, 0, 0, 0, 0, 0];
        Array.ForEach(lastMoves, value => filter.Update(value));
        var (high, volatility, tenBars) = (filter.HighProbability, filter.NextVolatility, TenBars());
        double TenBars() => filter.ForecastHorizon(10).ForecastTailRisk().ValueAtRisk;

        for (var idle = 1; idle <= 40; idle++)
        {
            filter.Update(0);

            var counted = Math.Min(idle, 24);
            Assert.Equal(high, filter.HighProbability);
            Assert.Equal(Math.Sqrt(1 + counted), filter.NextVolatility / volatility, 1e-12);
            Assert.Equal(Math.Sqrt(1 + counted / 10.0), TenBars() / tenBars, 1e-12);
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void A_filter_restored_at_any_bar_continues_bit_for_bit(string family)
    {
        static double[] FiguresOf(RegimeFilter filter) =>
            [
                .. filter.Probabilities,
                .. filter.Transition,
                .. filter.NextProbabilities,
                filter.Latent!.Value,
                filter.NextVolatility,
            ];

        var original = Zoo.All[family].Model.CreateFilter();
        foreach (var bar in CarryForward(Zoo.All[family].Draw(60, seed: 1)))
        {
            var restored = Zoo.All[family].Model.CreateFilter();
            restored.Restore(original.Save());

            Assert.Equal(original.Update(bar), restored.Update(bar));
            Assert.Equal(FiguresOf(original), FiguresOf(restored));
        }
    }

    [Fact]
    public void In_hindsight_an_idle_bar_has_the_regime_of_the_move_that_ends_it()
    {
        var parameters = new ParameterSet(Zoo.All["graded"].Model);

        // Three of the zeros are idle, so the move after them counts as one of half its size.
        var thin = parameters.Smooth([0, 0, 0, 0, 0, 0, 0, 0, -0.08, 0.03]);
        var traded = parameters.Smooth([0, 0, 0, 0, 0, -0.04, 0.03]);

        int[] placeAmongTraded = [0, 1, 2, 3, 4, 5, 5, 5, 5, 6];
        Assert.Equal(
            placeAmongTraded.Select(t => traded[t]!.Probabilities[1]),
            thin.Select(hindsight => hindsight!.Probabilities[1])
        );
    }

    /// <summary>Leaves the price where it is in three bars of five. The next trade catches up.</summary>
    private static Observation[] CarryForward(Observation[] bars)
    {
        var random = new Random(1);
        var pending = 0.0;
        return Array.ConvertAll(bars, bar =>
        {
            pending += bar.Return;
            if (random.NextDouble() < 0.6)
            {
                return bar with { Return = 0, Range = null };
            }

            var caughtUp = bar with { Return = pending };
            pending = 0;
            return caughtUp;
        });
    }

    /// <summary>The forecast is of a bar with a trade, so 1% of those must breach it.</summary>
    private static void AssertBreachesOfTradedBars(RegimeModel model, Observation[] bars)
    {
        var breaches = bars.Zip(model.ValuesAtRisk(bars)).Count(pair => pair.First.Return < pair.Second);
        var due = 0.01 * bars.Count(bar => bar.Return != 0);
        Assert.Equal(due, breaches, 3 * Math.Sqrt(due));
    }
}
