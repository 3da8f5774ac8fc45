using CsCheck;
using MathNet.Numerics.Statistics;
using RegimeMonitor.Models.Latent;

namespace RegimeMonitor.Models.Tests;

public class LatentFitTests
{
    private static readonly double[] Returns = Cases.Market.Draw(1500, seed: 11);

    [Fact]
    public void A_calm_regime_that_would_claim_a_crash_is_warned_of()
    {
        var fatTailed = new LatentRegime(Mean: 0, Scale: 0.006, Nu: 4, Rho: 0);
        var thinTailed = new LatentRegime(Mean: 0, Scale: 0.02, Nu: 200, Rho: 0);
        var returns = new LatentModel(fatTailed, thinTailed, alpha: 0.98, tau: 2).Draw(3000, seed: 1);

        var fit = ModelFamilies.Fit(returns);

        Assert.Contains(fit.Warnings, warning => warning.Contains("would count as calm", StringComparison.Ordinal));
    }

    [Fact]
    public void A_stuck_price_is_warned_of()
    {
        var fit = ModelFamilies.Fit([.. Cases.Market.Draw(500, seed: 1), .. new double[150]]);

        Assert.Contains(fit.Warnings, warning => warning.Contains("150 times in a row", StringComparison.Ordinal));
    }

    [Fact]
    public void Standard_errors_match_the_spread_of_estimates_across_samples()
    {
        var options = new FitOptions { Errors = Errors.Normal, Endogeneity = Endogeneity.None };
        var truth = new LatentModel(Exogenous(mean: 0, scale: 1), Exogenous(mean: 0, scale: 3), alpha: 0.9, tau: 1);

        var fits = Enumerable.Range(0, 60).Select(seed => ModelFamilies.Fit(truth.Draw(2000, seed), options)).ToList();

        Assert.All(Enumerable.Range(0, 4), i =>
        {
            var claimed = fits.Average(fit => fit.Estimates[i].StandardError!.Value);
            var actual = fits.Select(fit => fit.Estimates[i].Value).StandardDeviation();
            Assert.InRange(claimed / actual, 0.7, 1.4);
        });
    }

    [Fact]
    public void The_same_data_gives_the_same_fit() =>
        Assert.Equal(
            ModelFamilies.Fit(Returns).Model.ToJson().ToJsonString(),
            ModelFamilies.Fit(Returns).Model.ToJson().ToJsonString()
        );

    [Fact]
    public void The_unit_changes_only_the_scales()
    {
        var fractions = ModelFamilies.Fit(Returns);
        var percent = ModelFamilies.Fit(Array.ConvertAll(Returns, value => 100 * value));

        Assert.Equal(fractions.LogLikelihood - Returns.Length * Math.Log(100), percent.LogLikelihood, 1e-5);
        Assert.All(fractions.Estimates.Zip(percent.Estimates), pair =>
        {
            var ratio = pair.First.Name is "scale[0]" or "scale[1]" ? 100 : 1;
            Assert.Equal(ratio, pair.Second.Value / pair.First.Value, 1e-4 * ratio);
        });
    }

    [Fact]
    public void A_richer_model_never_fits_worse_than_one_nested_in_it()
    {
        var likelihoods = Enum.GetValues<Endogeneity>()
            .Select(kind => ModelFamilies.Fit(Returns, new() { Endogeneity = kind }).LogLikelihood)
            .ToList();

        Assert.Equal(likelihoods.Order(), likelihoods);
    }

    [Fact]
    public void Switching_means_are_recovered()
    {
        var truth = new LatentModel(Exogenous(mean: 0.5, scale: 1), Exogenous(mean: -1, scale: 2), alpha: 0.9, tau: 1);
        var options = new FitOptions { Errors = Errors.Normal, Mean = Mean.ByRegime };

        var model = (LatentModel)ModelFamilies.Fit(truth.Draw(5000, seed: 6), options).Model;

        Assert.Equal(0.5, model.Low.Mean, 0.1);
        Assert.Equal(-1, model.High.Mean, 0.2);
    }

    [Fact]
    public void Repeated_zeros_leave_the_scale_at_its_floor_with_a_warning()
    {
        var mostlyZeros = Returns.Select((value, t) => t % 100 < 60 ? 0 : value);

        var fit = ModelFamilies.Fit(mostlyZeros, new() { Mean = Mean.Zero });

        Assert.InRange(((LatentModel)fit.Model).Low.Scale, 1e-4, 1e-3);
        Assert.Contains(fit.Warnings, warning =>
            warning.StartsWith("scale[0] is at its bound", StringComparison.Ordinal)
        );
        Assert.Null(fit.Estimates[0].StandardError);
    }

    [Fact]
    public void Short_and_wild_series_give_a_finite_ordered_fit() =>
        Gen.Select(Gen.Int[30, 120], Gen.Int, Cases.AnyReturn.Array[0, 3], Gen.Enum<Errors>())
            .ForAll(40, sample =>
            {
                var (count, seed, wild, errors) = sample;
                var returns = Cases.Market.Draw(count, seed);
                wild.CopyTo(returns, count / 2);

                var fit = ModelFamilies.Fit(returns, new() { Errors = errors });

                var model = (LatentModel)fit.Model;
                Assert.True(double.IsFinite(fit.LogLikelihood));
                Assert.True(model.Low.Scale <= model.High.Scale);
                Assert.All(fit.Estimates, estimate =>
                    Assert.True(estimate.StandardError is null or (> 0 and < double.MaxValue))
                );
            });

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.0001, 1e-16)]
    public void A_constant_series_is_refused_by_name(double value, double rounding)
    {
        var returns = Enumerable.Range(0, 300).Select(t => value + t % 7 * rounding);

        var error = Assert.Throws<ModelException>(() => ModelFamilies.Fit(returns));

        Assert.Contains("constant", error.Message, StringComparison.Ordinal);
    }

    /// <summary>A regime with normal errors, whose returns do not move the factor.</summary>
    private static LatentRegime Exogenous(double mean, double scale) => new(mean, scale, Nu: null, Rho: 0);
}
