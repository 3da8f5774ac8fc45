using CsCheck;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.Latent;

namespace RegimeMonitor.Models.Tests;

public class LatentFitTests
{
    private static readonly double[] Returns = Cases.Market.Draw(1500, seed: 11);

    [Fact]
    public void A_long_simulated_series_gives_back_its_parameters()
    {
        var fit = ModelFamilies.Fit([.. DrawFromTheFiltersChain(Cases.Market, seed: 5).Take(20_000)]);

        Assert.True(fit.Converged);
        Assert.Empty(fit.Warnings);
        Assert.All(fit.Estimates, estimate =>
        {
            var truth = Cases.Market.ToJson()[estimate.Name]!;
            Assert.Equal((double)(estimate.Regime is { } regime ? truth[regime]! : truth), estimate.Value, 3 * estimate.StandardError!.Value);
        });
    }

    [Fact]
    public void Standard_errors_match_the_spread_of_estimates_across_samples()
    {
        var options = new FitOptions { Errors = Errors.Normal, Endogeneity = Endogeneity.None };
        var truth = new LatentModel(new(0, 1, null, 0), new(0, 3, null, 0), 0.9, 1);
        var fits = Enumerable.Range(0, 60).Select(seed => ModelFamilies.Fit(truth.Draw(2000, seed), options)).ToList();

        Assert.All(Enumerable.Range(0, 4), i => Assert.InRange(
            fits.Average(fit => fit.Estimates[i].StandardError!.Value)
                / MathNet.Numerics.Statistics.Statistics.StandardDeviation(fits.Select(fit => fit.Estimates[i].Value)),
            0.7,
            1.4));
    }

    [Fact]
    public void The_same_data_gives_the_same_fit() =>
        Assert.Equal(ModelFamilies.Fit(Returns).Model.ToJson().ToJsonString(), ModelFamilies.Fit(Returns).Model.ToJson().ToJsonString());

    [Fact]
    public void The_unit_changes_only_the_scales()
    {
        var fractions = ModelFamilies.Fit(Returns);
        var percent = ModelFamilies.Fit(Array.ConvertAll(Returns, value => 100 * value));

        Assert.Equal(fractions.LogLikelihood - Returns.Length * Math.Log(100), percent.LogLikelihood, 1e-5);
        Assert.All(fractions.Estimates.Zip(percent.Estimates), pair =>
            Assert.Equal(pair.First.Name == "scale" ? 100 : 1, pair.Second.Value / pair.First.Value, 1e-4 * (pair.First.Name == "scale" ? 100 : 1)));
    }

    [Fact]
    public void A_richer_model_never_fits_worse_than_one_nested_in_it()
    {
        var likelihoods = Enum.GetValues<Endogeneity>().Select(kind => ModelFamilies.Fit(Returns, new() { Endogeneity = kind }).LogLikelihood).ToList();

        Assert.Equal(likelihoods.Order(), likelihoods);
    }

    [Fact]
    public void Switching_means_are_recovered()
    {
        var truth = new LatentModel(new(0.5, 1, null, 0), new(-1, 2, null, 0), 0.9, 1);

        var model = (LatentModel)ModelFamilies.Fit(truth.Draw(5000, seed: 6), new() { Errors = Errors.Normal, Mean = Mean.ByRegime }).Model;

        Assert.Equal(0.5, model.Low.Mean, 0.1);
        Assert.Equal(-1, model.High.Mean, 0.2);
    }

    [Fact]
    public void Repeated_zeros_leave_the_scale_at_its_floor_with_a_warning()
    {
        var fit = ModelFamilies.Fit([.. Returns.Select((value, t) => t % 100 < 60 ? 0 : value)], new() { Mean = Mean.Zero });

        Assert.InRange(((LatentModel)fit.Model).Low.Scale, 1e-4, 1e-3);
        Assert.Contains(fit.Warnings, warning => warning.StartsWith("scale[0] is at its bound", StringComparison.Ordinal));
        Assert.Null(fit.Estimates[0].StandardError);
    }

    [Fact]
    public void Short_and_wild_series_give_a_finite_ordered_fit() =>
        Gen.Select(Gen.Int[30, 120], Gen.Int, Cases.AnyReturn.Array[0, 3], Gen.Enum<Errors>()).ForAll(40, sample =>
        {
            var (count, seed, wild, errors) = sample;
            var returns = Cases.Market.Draw(count, seed);
            wild.CopyTo(returns, count / 2);

            var fit = ModelFamilies.Fit(returns, new() { Errors = errors });

            Assert.True(double.IsFinite(fit.LogLikelihood));
            Assert.True(((LatentModel)fit.Model).Low.Scale <= ((LatentModel)fit.Model).High.Scale);
            Assert.All(fit.Estimates, estimate => Assert.True(estimate.StandardError is null or (> 0 and < double.MaxValue)));
        });

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.0001, 1e-16)]
    public void A_constant_series_is_refused_by_name(double value, double rounding) =>
        Assert.Contains("constant", Assert.Throws<ModelException>(() =>
            ModelFamilies.Fit([.. Enumerable.Range(0, 300).Select(t => value + t % 7 * rounding)])).Message, StringComparison.Ordinal);

    [Fact]
    public void The_searched_likelihood_equals_the_filters_and_its_gradient_equals_differences() =>
        Gen.Select(Gen.Enum<Errors>(), Gen.Enum<Endogeneity>(), Gen.Double[-0.9, 0.9], Gen.Double[0.5, 0.999]).ForAll(25, sample =>
        {
            var (errors, endogeneity, rho, alpha) = sample;
            var values = StandardisedReturns.From(Returns, Mean.Sample).Values;
            var coordinates = new LatentCoordinates(new() { Errors = errors, Endogeneity = endogeneity, Mean = Mean.ByRegime });
            var point = coordinates.ToPoint(new LatentModel(new(0.1, 0.7, 6, rho / 2), new(-0.2, 1.8, 4, rho), alpha, 0.8));
            var likelihood = new LatentLikelihood(ReturnGrid.Interpolating(values), coordinates);
            var gradient = new double[point.Length];
            double Plain(int axis, double step) => coordinates.ToModel([.. point.Select((x, i) => i == axis ? x + step : x)]).LogLikelihood(values);

            Assert.Equal(Plain(0, 0), new LatentLikelihood(ReturnGrid.Exact(values), coordinates).Evaluate(point, gradient), 1e-6);
            Assert.Equal(Plain(0, 0), likelihood.Evaluate(point, gradient), 0.01);
            Assert.All(Enumerable.Range(0, point.Length), i => Assert.Equal((Plain(i, 1e-5) - Plain(i, -1e-5)) / 2e-5, gradient[i], 0.05));
        });

    /// <summary>The likelihood treats the regimes as a Markov chain, so that is the process for which a fit is consistent.</summary>
    private static IEnumerable<double> DrawFromTheFiltersChain(LatentModel model, int seed)
    {
        var (random, filter, regime) = (new Random(seed), model.CreateFilter(), 0);
        while (true)
        {
            var value = MathNet.Numerics.Distributions.StudentT.Sample(random, model[regime].Mean, model[regime].Scale, model[regime].Nu!.Value);
            yield return value;
            filter.Update(value);
            regime = random.NextDouble() < filter.Transition[2 * regime + 1] ? 1 : 0;
        }
    }
}
