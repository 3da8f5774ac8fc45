using System.Text.Json.Nodes;
using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Latent;

/// <summary>The latent model's JSON form, and its entry among the families.</summary>
internal sealed class LatentFamily : IModelFamily
{
    public Abilities Abilities { get; } =
        new(LatentModel.FamilyName)
        {
            Errors = [Errors.T, Errors.Normal, Errors.SkewT],
            Endogeneity = [Endogeneity.Constant, Endogeneity.None, Endogeneity.ByRegime],
            MostLags = LatentModel.MostLags,
            TakesFactors = true,
            TakesUnitRoot = true,
            Spec = ["shared"],
        };

    public static JsonObject Write(LatentModel model)
    {
        var (low, high) = (model.Low, model.High);
        (string Name, JsonNode? Value)[] members =
        [
            ("model", model.Family),
            ("errors", ErrorMembers.NameOf(low.Nu, low.Skew)),
            ("mean", new JsonArray(low.Mean, high.Mean)),
            ("ar", model.Lags == 0 ? null : model.Ar.ToJson()),
            ("beta", model.FactorCount == 0 ? null : model.Beta.ToJson()),
            ("scale", new JsonArray(low.Scale, high.Scale)),
            ("nu", low.Nu is null ? null : new JsonArray(low.Nu, high.Nu)),
            ("skew", low.Skew is null ? null : new JsonArray(low.Skew, high.Skew)),
            ("alpha", model.Alpha),
            ("tau", model.Tau),
            ("rho", new JsonArray(low.Rho, high.Rho)),
        ];
        return model.Factors.AddTo(members.ToJsonObject());
    }

    public RegimeModel Parse(ParameterValue parameters)
    {
        parameters.AllowOnly([
            "model",
            "errors",
            "mean",
            "ar",
            "beta",
            "scale",
            "nu",
            "skew",
            "alpha",
            "tau",
            "rho",
            .. FactorMoments.Members,
        ]);
        var (nu, skew) = ErrorMembers.Read(parameters);
        var (mean, scale, rho) = (
            parameters.Find("mean")?.ByRegime(2),
            parameters["scale"].ByRegime(2),
            parameters.Find("rho")?.ByRegime(2)
        );
        var beta = parameters.Find("beta")?.Table(2, "regime", null, "factor")
            ??
            [
                [],
                [],
            ];
        LatentRegime Regime(int j) =>
            new(mean?[j] ?? 0, scale[j], nu?.ByRegime(2)[j], rho?[j] ?? 0) { Skew = skew?.ByRegime(2)[j] };
        return new LatentModel(
            Regime(0),
            Regime(1),
            new Factor(parameters["alpha"].Number(), parameters["tau"].Number()),
            parameters.Find("ar")?.Numbers() ?? [],
            beta,
            FactorMoments.Parse(parameters, beta[0].Length, scale[0])
        );
    }

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous) =>
        LatentFit.Run(sample, options, (LatentModel?)previous);
}
