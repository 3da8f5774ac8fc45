using RegimeMonitor.Models;
using RegimeMonitor.Models.Latent;

namespace RegimeMonitor.Analysis.Tests.Forecasting;

public class RefitTests
{
    private static readonly double[] Returns = Given.Returns(2000, seed: 4);

    private static readonly Observation[] Window =
    [
        .. Returns.Select((value, day) => new Observation(Given.Day(day), value)),
    ];

    [Fact]
    public void A_candidate_must_be_finite_distinct_and_no_worse_than_the_parameters_in_force()
    {
        var request = Request(new FitOptions(), inForce: Given.Parameters.Parameters);
        var good = ModelFamilies.Fit(Returns);
        string Verdict(RegimeModel model) =>
            Refit.Judge(good with { Model = model, LogLikelihood = model.LogLikelihood(Returns) }, request).Code;

        Assert.Equal("accepted", Verdict(good.Model));
        Assert.Equal("worse", Verdict(Given.WiderParameters.Parameters.Model));
        Assert.Equal("indistinct", Verdict(new LatentModel(Given.Model.Low, Given.Model.Low, 0.9, 0)));
        Assert.Equal("not-finite", Refit.Judge(good with { LogLikelihood = double.NaN }, request).Code);
    }

    [Theory]
    [InlineData(Errors.Normal, Endogeneity.Constant)]
    [InlineData(Errors.T, Endogeneity.None)]
    public void Settings_that_ask_for_a_simpler_model_get_it_though_it_fits_worse(
        Errors errors,
        Endogeneity endogeneity
    )
    {
        var inForce = ParameterSet.Fit(Window, new FitOptions());
        var simpler = new FitOptions { Errors = errors, Endogeneity = endogeneity };

        var outcome = Refit.Run(Request(simpler, inForce.Parameters));

        Assert.True(outcome.Fit!.Fit!.LogLikelihood < inForce.LogLikelihood);
    }

    private static FitRequest Request(FitOptions options, ParameterSet inForce) =>
        new(Window, Bar: null, Last: default, options, inForce);
}
