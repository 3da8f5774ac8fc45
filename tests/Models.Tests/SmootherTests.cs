namespace RegimeMonitor.Models.Tests;

/// <summary>A short series is smoothed by brute force: every path of regimes is weighed by its density.</summary>
public class SmootherTests
{
    private const int Length = 6;

    [Fact]
    public void The_latent_smoother_with_a_lag_and_a_factor_equals_the_sum_over_all_paths()
    {
        var (model, rows) = Draw("latent-regression");

        AssertEqualsSumOverPaths(model, rows, new PathDensities(model, rows).LatentWithLagAndFactor);
    }

    [Fact]
    public void The_latent_smoother_with_a_unit_root_equals_the_sum_over_all_paths()
    {
        var (model, rows) = Draw("latent-unit-root");

        AssertEqualsSumOverPaths(model, rows, new PathDensities(model, rows).LatentWithUnitRoot);
    }

    [Fact]
    public void The_panels_smoother_with_a_missing_member_equals_the_sum_over_all_paths()
    {
        var (model, rows) = Draw("panel");
        rows[2].Members[1] = double.NaN;

        AssertEqualsSumOverPaths(model, rows, new PathDensities(model, rows).Panel);
    }

    [Fact]
    public void The_n_state_smoother_with_a_lag_and_covariates_equals_the_sum_over_all_paths()
    {
        var (model, rows) = Draw("n-state-covariates");

        AssertEqualsSumOverPaths(model, rows, new PathDensities(model, rows).NStateWithLagAndCovariate);
    }

    [Fact]
    public void The_feedback_smoother_equals_the_sum_over_all_paths()
    {
        var (model, rows) = Draw("feedback");
        var densities = new PathDensities(model, rows);
        var variances = densities.ExpectedVariances();

        AssertEqualsSumOverPaths(model, rows, path => densities.Feedback(path, variances));
    }

    [Fact]
    public void The_msvar_smoother_equals_the_sum_over_all_paths()
    {
        var (model, rows) = Draw("msvar");

        AssertEqualsSumOverPaths(model, rows, new PathDensities(model, rows).Msvar);
    }

    private static (RegimeModel Model, Observation[] Rows) Draw(string name) =>
        (Zoo.All[name].Model, Zoo.All[name].Draw(Length, seed: 8));

    private static void AssertEqualsSumOverPaths(RegimeModel model, Observation[] rows, Func<int[], double> density)
    {
        var paths = PathDensities.AllPaths(model.RegimeCount, Length);
        var weighed = paths.Select(path => (Regimes: path, Density: density(path))).ToList();
        var total = weighed.Sum(path => path.Density);
        double Chance(int t, int regime) =>
            weighed.Where(path => path.Regimes[t] == regime).Sum(path => path.Density) / total;

        var smoothed = new ParameterSet(model).Smooth(rows);

        Assert.Equal(Math.Log(total), model.LogLikelihood(rows), 1e-9);
        Assert.All(Enumerable.Range(model.Lags, Length - model.Lags), t =>
        {
            var expected = Enumerable.Range(0, model.RegimeCount).Select(regime => Chance(t, regime));
            Assert.Equal(expected, smoothed[t]!.Probabilities, Near.Within(1e-9));
        });
    }
}
