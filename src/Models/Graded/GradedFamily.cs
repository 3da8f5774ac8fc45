using System.Text.Json.Nodes;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Graded;

/// <summary>The graded model's JSON form, and its entry among the families.</summary>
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

    public static JsonObject Write(GradedModel model)
    {
        (string Name, JsonNode? Value)[] members =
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
        ];
        return members.ToJsonObject();
    }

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
        GradedFit.Run(sample, options, (GradedModel?)previous, guidance: default);
}
