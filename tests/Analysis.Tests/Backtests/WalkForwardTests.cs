using RegimeMonitor.Analysis.Backtests;
using RegimeMonitor.Models;
using RegimeMonitor.Models.Backtesting;

namespace RegimeMonitor.Analysis.Tests.Backtests;

public class WalkForwardTests
{
    private const int First = 350;

    [Theory]
    [InlineData(449)]
    [InlineData(450)]
    public void Changing_a_return_changes_no_forecast_up_to_its_own(int changed)
    {
        var models = OptionsOf(
            "latent",
            "graded",
            "blend",
            "realized",
            "n-state",
            "gjr",
            "gjr-range",
            "ewma",
            "historical"
        );
        AssertNoEarlierForecastChanges(models, changed, bar => bar with { Return = -0.2 });
    }

    [Theory]
    [InlineData(449)]
    [InlineData(450)]
    public void Changing_a_high_or_a_low_changes_no_forecast_up_to_its_own(int changed)
    {
        var models = OptionsOf("realized", "gjr-range");
        AssertNoEarlierForecastChanges(models, changed, bar => bar with { Range = bar.Range + 0.03 });
    }

    [Fact]
    public void A_window_that_cannot_be_fitted_is_reported_and_the_parameters_before_it_stay()
    {
        // The fourth window, which ends at index 649, holds nothing but zeros.
        var returns = Zoo.All["graded"].Draw(700, seed: 2);
        for (var t = First; t < 650; t++)
        {
            returns[t] = returns[t] with { Return = 0 };
        }

        var refused = new List<RefusedFit>();
        var track = WalkOver(returns).Run(OptionsOf("latent"), progress: () => { }, refused.Add).Single();

        Assert.Equal(("latent", returns[649].Time), (refused[^1].Family, refused[^1].Through));
        Assert.Equal(700 - First, track.Returns.Length);
    }

    private static void AssertNoEarlierForecastChanges(
        FitOptions[] models,
        int changed,
        Func<Observation, Observation> change
    )
    {
        var returns = Zoo.All["realized"].Draw(520, seed: 2);
        var before = ForecastsOf(models, returns);

        returns[changed] = change(returns[changed]);
        var after = ForecastsOf(models, returns);

        var firstToSeeIt = changed - First + 1;
        Assert.All(before.Zip(after), pair =>
        {
            Assert.Equal(pair.First[..firstToSeeIt], pair.Second[..firstToSeeIt]);
            Assert.NotEqual(pair.First[firstToSeeIt], pair.Second[firstToSeeIt]);
        });
    }

    private static FitOptions[] OptionsOf(params string[] families) =>
        Array.ConvertAll(families, family => new FitOptions { Family = family }.Complete());

    private static WalkForward WalkOver(Observation[] returns)
    {
        var rows = returns.Select(one => new Finished(one, History: false));
        var data = new Dataset("SIM", rows, null, null, null);
        return new WalkForward(data, First, Window: 300, Every: 100, Levels: [0.01]) { ToPercent = 100 };
    }

    /// <summary>For each model, the figures that it forecast for each return.</summary>
    private static List<double[][]> ForecastsOf(FitOptions[] models, Observation[] returns)
    {
        var tracks = WalkOver(returns).Run(models, progress: () => { }, refused: _ => { });
        return [.. tracks.Select(track => Array.ConvertAll(track.Returns, FiguresOf))];
    }

    private static double[] FiguresOf(ScoredReturn one) =>
        [one.Volatility, one.Risks[0].ValueAtRisk, one.Risks[0].ConditionalTailExpectation];
}
