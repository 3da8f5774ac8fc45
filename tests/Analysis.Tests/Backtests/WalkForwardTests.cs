using RegimeMonitor.Analysis.Backtests;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Tests.Backtests;

public class WalkForwardTests
{
    [Theory]
    [InlineData(449)]
    [InlineData(450)]
    public void Changing_a_return_changes_no_forecast_up_to_its_own(int changed)
    {
        FitOptions[] models =
        [
            .. ((string[])["latent", "graded", "blend", "n-state", "gjr", "ewma", "historical"]).Select(name =>
                new FitOptions { Family = name }.Complete()
            ),
        ];
        var returns = Zoo.All["graded"].Draw(520, seed: 2);
        List<double[][]> Forecasts() =>
            [
                .. new WalkForward(
                    new Dataset("SIM", returns.Select(one => new Finished(one, false)), null, null, null),
                    First: 350,
                    Window: 300,
                    Every: 100,
                    [0.01]
                )
                {
                    ToPercent = 100,
                }
                    .Run(models, () => { })
                    .Select(track =>
                        Array.ConvertAll(track.Returns, one =>
                            (double[])
                                [one.Volatility, one.Risks[0].ValueAtRisk, one.Risks[0].ConditionalTailExpectation]
                        )
                    ),
            ];

        var before = Forecasts();
        returns[changed] = returns[changed] with { Return = -0.2 };

        Assert.All(before.Zip(Forecasts()), pair =>
        {
            Assert.Equal(pair.First[..(changed - 349)], pair.Second[..(changed - 349)]);
            Assert.NotEqual(pair.First[changed - 349], pair.Second[changed - 349]);
        });
    }
}
