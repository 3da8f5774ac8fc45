using System.Text.Json.Nodes;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Graded;

/// <summary>The graded model's JSON form, and where its search starts.</summary>
internal sealed class GradedFamily : IModelFamily
{
    public const string Name = "graded";

    public Abilities Abilities { get; } =
        new(Name)
        {
            Errors = [Errors.SkewT, Errors.T, Errors.Normal],
            Mean = [Mean.Sample, Mean.Zero],
            Regimes = (2, 2),
            TakesHighShare = true,
        };

    public static JsonObject Write(GradedModel model) =>
        (
            ((string, JsonNode?)[])
                [
                    ("model", Name),
                    ("errors", ErrorMembers.NameOf(model.Nu, model.Skew)),
                    ("mean", model.Mean),
                    ("level", model.Level),
                    ("slope", model.Slope),
                    ("nu", model.Nu),
                    ("skew", model.Skew),
                    ("alpha", model.Factor.Alpha),
                    ("tau", model.Factor.Tau),
                    ("rho", model.Rho),
                ]
        ).ToJsonObject();

    public RegimeModel Parse(ParameterValue parameters)
    {
        parameters.AllowOnly("model", "errors", "mean", "level", "slope", "nu", "skew", "alpha", "tau", "rho");
        var (nu, skew) = ErrorMembers.Read(parameters);
        return new GradedModel(
            parameters.Find("mean")?.Number() ?? 0,
            parameters["level"].Number(),
            parameters["slope"].Number(),
            nu?.Number(),
            skew?.Number(),
            new Factor(parameters["alpha"].Number(), parameters["tau"].Number()),
            parameters.Find("rho")?.Number() ?? 0
        );
    }

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous) =>
        Fit(sample, options, previous, guidance: default);

    public static ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous, Guidance guidance)
    {
        var likelihood = new GradedLikelihood(sample, options, guidance);
        GradedModel Typical(double alpha, double nu, double rho) =>
            new(
                0,
                Math.Log(0.95 * sample.Scalings[0].Spread),
                0.45 * Math.Sqrt(1 - alpha * alpha),
                nu,
                1,
                new Factor(alpha, 0),
                rho
            );

        // Fat tails can come from a fast factor or from the errors, and the likelihood can have a maximum for each.
        GradedModel[] starts =
            previous is not null && options.FromPreviousOnly ? [] : [Typical(0.985, 7, -0.4), Typical(0.85, 20, 0.1)];
        return FitReport.Of(
            likelihood,
            likelihood.Search.From(
                starts.Prepend(previous).OfType<GradedModel>().Select(likelihood.ToPoint),
                finalists: 1
            )
        );
    }
}
