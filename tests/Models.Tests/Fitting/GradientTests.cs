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
        var (likelihood, point) = Zoo.All[name].Model switch
        {
            LatentModel model when new LatentLikelihood(sample, options) is var latent => (
                (Likelihood)latent,
                latent.ToPoint(model)
            ),
            GradedModel model when new GradedLikelihood(sample, options) is var graded => (
                graded,
                graded.ToPoint(model)
            ),
            PanelModel model when new PanelLikelihood(sample, options) is var panel => (panel, panel.ToPoint(model)),
            NStateModel model when new NStateLikelihood(sample, options) is var nState => (
                nState,
                nState.ToPoint(model.Periods)
            ),
            MsvarModel model when new MsvarLikelihood(sample, options) is var msvar => (msvar, msvar.ToPoint(model)),
            _ => throw new NotSupportedException(name),
        };

        Check(likelihood, point, valueTolerance: 1e-6, slopeTolerance: 2e-3);
    }

    [Fact]
    public void So_does_the_garch_baselines()
    {
        var (sample, options) = SampleOf("blend");
        var likelihood = new GjrLikelihood(sample, options);

        Check(
            likelihood,
            likelihood.ToPoint(((BlendModel)Zoo.All["blend"].Model).Gjr),
            valueTolerance: 1e-6,
            slopeTolerance: 2e-3
        );
    }

    [Theory]
    [InlineData("latent")]
    [InlineData("latent-skewed")]
    public void So_does_the_interpolated_one(string name)
    {
        var (sample, options) = SampleOf(name);
        var likelihood = new GridLikelihood(
            sample,
            options with
            {
                Mean = Mean.ByRegime,
            },
            ReturnGrid.Interpolating(sample.Series[0], sample.Scalings[0])
        );

        Check(
            likelihood,
            likelihood.ToPoint((LatentModel)Zoo.All[name].Model),
            valueTolerance: 0.01,
            slopeTolerance: 0.05
        );
    }

    private static (Sample, FitOptions) SampleOf(string name)
    {
        var (rows, options) = (Zoo.All[name].Draw(400, seed: 9), Zoo.All[name].Options.Complete());
        if (rows[7].Members is [_, _, _] members)
        {
            members[1] = double.NaN;
        }

        return (new Sample(rows, options, ModelFamilies.Named(options.Family).Abilities), options);
    }

    private static void Check(Likelihood likelihood, double[] point, double valueTolerance, double slopeTolerance)
    {
        var gradient = new double[point.Length];
        double Plain(int axis, double step) =>
            likelihood
                .ToModel([.. point.Select((x, i) => i == axis ? x + step : x)])
                .LogLikelihood(likelihood.Sample.Observations);

        Assert.Equal(Plain(0, 0), likelihood.Evaluate(point, gradient), valueTolerance);
        Assert.All(Enumerable.Range(0, point.Length), i =>
            Assert.Equal((Plain(i, 1e-5) - Plain(i, -1e-5)) / 2e-5, gradient[i], slopeTolerance)
        );
    }
}
