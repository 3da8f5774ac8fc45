using System.Text.Json.Nodes;
using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Latent;

/// <summary>The latent model's JSON form, and its entry among the families.</summary>
internal sealed class LatentFamily : IModelFamily
{
    private const int Regimes = 2;

    private static readonly string[] Members =
    [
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
    ];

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

    /// <summary>Writes the parameters, and leaves out those that the model does not have.</summary>
    public static JsonObject Write(LatentModel model)
    {
        var low = model.Low;
        var high = model.High;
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
        parameters.AllowOnly(Members);
        var (givenNu, givenSkew) = ErrorMembers.Read(parameters);
        var mean = parameters.Find("mean")?.ByRegime(Regimes) ?? [0, 0];
        var scale = parameters["scale"].ByRegime(Regimes);
        var rho = parameters.Find("rho")?.ByRegime(Regimes) ?? [0, 0];
        var beta = ReadBeta(parameters);
        var nu = givenNu?.ByRegime(Regimes);
        var skew = givenSkew?.ByRegime(Regimes);
        var low = new LatentRegime(mean[0], scale[0], nu?[0], rho[0]) { Skew = skew?[0] };
        var high = new LatentRegime(mean[1], scale[1], nu?[1], rho[1]) { Skew = skew?[1] };

        var factor = new Factor(parameters["alpha"].Number(), parameters["tau"].Number());
        var ar = parameters.Find("ar")?.Numbers() ?? [];
        var factors = FactorMoments.Parse(parameters, count: beta[0].Length, low.Scale);
        return new LatentModel(low, high, factor, ar, beta, factors);
    }

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous) =>
        LatentFit.Run(sample, options, (LatentModel?)previous);

    /// <summary>Reads a row of betas for each regime. The rows are empty in a model with no factors.</summary>
    private static double[][] ReadBeta(ParameterValue parameters)
    {
        var given = parameters.Find("beta")?.Table(Regimes, "regime", columns: null, "factor");
        return given ?? Arrays.Of(Regimes, _ => Array.Empty<double>());
    }
}
