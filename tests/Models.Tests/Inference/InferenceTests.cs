using RegimeMonitor.Models.Inference;
using RegimeMonitor.Models.Latent;

namespace RegimeMonitor.Models.Tests;

public class InferenceTests
{
    [Fact]
    public void Ljung_box_equals_a_value_worked_out_by_hand()
    {
        // The autocorrelations of 1, 2, 3, 4, 5 are 0.4 and -0.1.
        // A χ² with two degrees of freedom has the tail exp(-x/2).
        var test = FitTests.LjungBox([1, 2, 3, 4, 5], lags: 2);

        Assert.Equal(5 * 7 * (0.16 / 4 + 0.01 / 3), test.Statistic, 1e-12);
        Assert.Equal(Math.Exp(-test.Statistic / 2), test.PValue!.Value, 1e-12);
    }

    [Fact]
    public void A_comparison_finds_the_regimes_and_the_endogeneity_that_are_there_and_no_more()
    {
        var truth = new LatentModel(
            new(0, Scale: 1, Nu: null, Rho: -0.7),
            new(0, Scale: 3, Nu: null, Rho: -0.7),
            alpha: 0.9,
            tau: 1
        );
        var draws = truth.Simulate(seed: 2, markov: true).Take(1500);
        Observation[] rows = [.. draws.Select(draw => (Observation)draw.Value)];

        var comparison = Comparison.Of(rows, new() { Errors = Errors.Normal }).With(new Bootstrap(19), rows);

        var regimes = comparison.Tests[0];
        var endogeneity = comparison.Tests[1];
        var byRegime = comparison.Tests[2];

        // With 19 samples, 0.05 is the smallest p-value that the bootstrap can give.
        Assert.Null(regimes.LikelihoodRatio.PValue);
        Assert.Equal(0.05, regimes.BootstrapPValue);
        Assert.Equal(0.05, endogeneity.BootstrapPValue);
        Assert.All([endogeneity.LikelihoodRatio, endogeneity.Wald!], test =>
            Assert.InRange(test.PValue!.Value, 0, 1e-4)
        );
        Assert.All([byRegime.LikelihoodRatio.PValue, byRegime.Wald!.PValue, byRegime.BootstrapPValue], p =>
            Assert.InRange(p!.Value, 0.06, 1)
        );

        // Wald's statistic for one restriction is the square of its t-ratio.
        var rho = endogeneity.Unrestricted.Fit.Estimates[^1];
        Assert.Equal(1, endogeneity.Wald!.Statistic / Math.Pow(rho.Value / rho.StandardError!.Value, 2), 1e-9);
    }

    [Theory]
    [InlineData(300, "the test needs about 2100 returns, and there are 300")]
    [InlineData(2500, null)]
    public void A_test_of_endogeneity_among_three_regimes_is_trusted_only_on_a_long_sample(int count, string? caution)
    {
        var specimen = Zoo.All["n-state"];

        var comparison = Comparison.Of(specimen.Draw(count, seed: 1), specimen.Options);

        var test = comparison.Tests.Single(test => test.Restricted.Fit.Options.Regimes == 3);
        Assert.Equal(caution, test.Caution);
    }

    [Fact]
    public void The_panels_bootstrap_follows_its_seed_and_agrees_with_the_observed_information()
    {
        var rows = Zoo.All["panel"].Draw(500, seed: 3);
        var fit = ParameterSet.Fit(rows, Zoo.All["panel"].Options);

        var resampled = new Bootstrap(40, Seed: 7).StandardErrors(fit, rows);

        Assert.Equal(
            new Bootstrap(3).StandardErrors(fit, rows).Estimates,
            new Bootstrap(3).StandardErrors(fit, rows).Estimates
        );
        var ofMembers = fit.Estimates.Zip(resampled.Estimates).Where(pair => pair.First.Columns is not null);
        Assert.All(ofMembers, pair =>
            Assert.InRange(pair.Second.StandardError!.Value / pair.First.StandardError!.Value, 0.6, 1.6)
        );
    }
}
