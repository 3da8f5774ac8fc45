using RegimeMonitor.Models.Baselines;
using RegimeMonitor.Models.Blend;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.Graded;
using RegimeMonitor.Models.Latent;
using RegimeMonitor.Models.Msvar;
using RegimeMonitor.Models.NState;
using RegimeMonitor.Models.Panel;

namespace RegimeMonitor.Models.Tests;

public class GradientTests
{
    public static TheoryData<string> Names => Zoo.WithOneLikelihood;

    [Theory]
    [MemberData(nameof(Names))]
    public void The_searched_likelihood_equals_the_filters_and_its_gradient_equals_differences(string name)
    {
        var (sample, options) = SampleOf(name);

        var (likelihood, point) = LikelihoodAt(Zoo.All[name].Model, sample, options);

        Check(likelihood, point, valueTolerance: 1e-6, slopeTolerance: 2e-3);
    }

    [Fact]
    public void The_garch_baselines_likelihood_and_gradient_are_those_of_its_filter()
    {
        var (sample, options) = SampleOf("blend");
        var blend = (BlendModel)Zoo.All["blend"].Model;

        var likelihood = new GjrLikelihood(sample, options);

        Check(likelihood, likelihood.ToPoint(blend.Gjr), valueTolerance: 1e-6, slopeTolerance: 2e-3);
    }

    [Fact]
    public void With_ranges_the_garch_likelihood_and_gradient_are_those_of_its_filter()
    {
        var (sample, options) = SampleWithRanges();

        var likelihood = new GjrLikelihood(sample, options, new Guidance { UsesRanges = true }, hasRangeTerm: true);

        Check(likelihood, likelihood.ToPoint(RealizedCases.Parts.Gjr), valueTolerance: 1e-6, slopeTolerance: 2e-3);
    }

    [Fact]
    public void With_ranges_the_graded_objective_equals_its_definition_and_its_gradient_equals_differences()
    {
        var (sample, options) = SampleWithRanges();
        var likelihood = new GradedLikelihood(sample, options, new Guidance { UsesRanges = true });
        var point = likelihood.ToPoint(RealizedCases.Parts.Graded);
        var dense = new DenseGrid(likelihood.ToModel(point));
        var ofReturns = sample.Observations.Sum(dense.Update);
        double Objective(double[] at) => likelihood.Evaluate(at, gradient: new double[at.Length]);

        Assert.Equal(ofReturns + 0.1 * dense.RangeLogLikelihood, Objective(point), 1e-4);
        CheckGradient(likelihood, point, Objective, tolerance: 2e-3);
    }

    [Theory]
    [InlineData("latent")]
    [InlineData("latent-skewed")]
    public void The_interpolated_likelihood_and_its_gradient_are_close_to_those_of_the_filter(string name)
    {
        var (sample, options) = SampleOf(name);
        var model = (LatentModel)Zoo.All[name].Model;
        var grid = ReturnGrid.Interpolating(sample.Series[0], sample.Scalings[0]);

        var likelihood = new GridLikelihood(sample, options with { Mean = Mean.ByRegime }, grid);

        Check(likelihood, likelihood.ToPoint(model), valueTolerance: 0.01, slopeTolerance: 0.05);
    }

    /// <summary>The likelihood of the model's family, and the point in it that stands for the model.</summary>
    private static (Likelihood Likelihood, double[] Point) LikelihoodAt(
        RegimeModel model,
        Sample sample,
        FitOptions options
    )
    {
        switch (model)
        {
            case LatentModel latentModel:
                var latent = new LatentLikelihood(sample, options);
                return (latent, latent.ToPoint(latentModel));
            case GradedModel gradedModel:
                var graded = new GradedLikelihood(sample, options);
                return (graded, graded.ToPoint(gradedModel));
            case PanelModel panelModel:
                var panel = new PanelLikelihood(sample, options);
                return (panel, panel.ToPoint(panelModel));
            case NStateModel nStateModel:
                var nState = new NStateLikelihood(sample, options);
                return (nState, nState.ToPoint(nStateModel.Periods));
            case MsvarModel msvarModel:
                var msvar = new MsvarLikelihood(sample, options);
                return (msvar, msvar.ToPoint(msvarModel));
            default:
                throw new NotSupportedException(model.Family);
        }
    }

    private static (Sample Sample, FitOptions Options) SampleOf(string name)
    {
        var rows = Zoo.All[name].Draw(400, seed: 9);
        var options = Zoo.All[name].Options.Complete();

        // The panel is the only model with three members, and it must cope with a missing one.
        if (rows[7].Members is [_, _, _] members)
        {
            members[1] = double.NaN;
        }

        return (new Sample(rows, options, ModelFamilies.Named(options.Family).Abilities), options);
    }

    /// <summary>Some ranges are unknown, and one bar is wild enough for the cap.</summary>
    private static (Sample Sample, FitOptions Options) SampleWithRanges()
    {
        var rows = Zoo.All["realized"].Draw(150, seed: 9);
        rows = [.. rows.Select((row, t) => t % 7 == 3 ? row with { Range = null } : row)];
        rows[50] = rows[50] with { Return = -0.09, Range = 0.15 };

        var options = Zoo.All["realized"].Options.Complete();
        return (new Sample(rows, options, ModelFamilies.Named(options.Family).Abilities), options);
    }

    private static void Check(Likelihood likelihood, double[] point, double valueTolerance, double slopeTolerance)
    {
        double ByFilter(double[] at) => likelihood.ToModel(at).LogLikelihood(likelihood.Sample.Observations);

        Assert.Equal(ByFilter(point), likelihood.Evaluate(point, gradient: new double[point.Length]), valueTolerance);
        CheckGradient(likelihood, point, ByFilter, slopeTolerance);
    }

    private static void CheckGradient(
        Likelihood likelihood,
        double[] point,
        Func<double[], double> function,
        double tolerance
    )
    {
        const double Step = 1e-5;
        double[] Moved(int axis, double step) => [.. point.Select((x, i) => i == axis ? x + step : x)];

        var gradient = new double[point.Length];
        likelihood.Evaluate(point, gradient);

        Assert.All(Enumerable.Range(0, point.Length), axis =>
        {
            var rise = function(Moved(axis, Step)) - function(Moved(axis, -Step));
            Assert.Equal(rise / (2 * Step), gradient[axis], tolerance);
        });
    }
}
