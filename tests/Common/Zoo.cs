using System.Text.Json;
using RegimeMonitor.Models;

namespace RegimeMonitor.Tests;

/// <summary>Models of every family, with every feature in at least one.</summary>
internal static class Zoo
{
    private const string Latent = """
        {"model":"latent","errors":"t","mean":0.0003,"scale":[0.006,0.016],"nu":[9,7],"alpha":0.98,"tau":3,"rho":-0.6}
        """;

    private const string LatentSkewed = """
        {"model":"latent","errors":"skew-t","scale":[0.006,0.016],"nu":[9,7],"skew":[1.1,0.8],
         "alpha":0.95,"tau":1.5,"rho":-0.5}
        """;

    private const string LatentRegression = """
        {"model":"latent","errors":"normal","mean":[0.004,-0.012],"ar":[0.3],"beta":[[0.5],[1.2]],"scale":[0.005,0.012],
         "alpha":0.9,"tau":1,"rho":[0.5,-0.5],"factorMean":[0.001],"factorCovariance":[[0.0001]]}
        """;

    private const string LatentUnitRoot = """
        {"model":"latent","errors":"normal","scale":[0.005,0.02],"alpha":1,"tau":0.5,"rho":-0.4}
        """;

    // The threshold tau is where a fit puts it, with a quarter of the factor's distribution above.
    private const string Graded = """
        {"model":"graded","errors":"skew-t","level":-4.9,"slope":0.14,"nu":7,"skew":0.85,
         "alpha":0.96,"tau":2.408891964986006,"rho":-0.6}
        """;

    private const string Blend = $$$"""
        {"model":"blend","graded":{{{Graded}}},
         "gjr":{"errors":"skew-t","omega":3e-6,"alpha":0.02,"gamma":0.14,"beta":0.89,"variance":1.5e-4,
                "nu":6,"skew":0.9}}
        """;

    // Its draws come from the graded part alone, and the GJR part is near to what a fit of those draws gives.
    private const string Realized = """
        {"model":"realized","returnShare":0.466,
         "graded":{"errors":"skew-t","level":-4.9,"slope":0.14,"nu":7,"skew":0.85,"alpha":0.96,"tau":2.408891964986006,
                   "rho":-0.6,"rangeLevel":-4.85,"rangeSlope":0.13,"rangeScale":0.3},
         "gjr":{"errors":"skew-t","omega":1.5e-6,"alpha":0.005,"gamma":0.14,"beta":0.68,"delta":0.26,"rangeRatio":0.98,
                "variance":1.5e-4,"nu":5.4,"skew":0.88}}
        """;

    private const string Panel = """
        {"model":"panel","intercept":[[0,0.001,0.002],[-0.001,0.003,-0.004]],
         "beta":[[[1.05],[0.95],[0.9]],[[0.8],[1.2],[1.4]]],
         "loading":[[0.004,0.006,0.005],[0.012,0.025,0.02]],"sigma":[0.004,0.008,0.006],
         "rho":-0.55,"alpha":0.9,"tau":1,"factorMean":[0.001],"factorCovariance":[[0.0001]]}
        """;

    private const string NState = """
        {"model":"n-state","mean":[-0.01,0,0.01],"scale":[0.0033,0.0067,0.01],
         "gamma":[[-1.3,-0.5],[1.6,-1.5],[1.6,1.7]],"rho":[-0.5,0.8]}
        """;

    private const string NStateCovariates = """
        {"model":"n-state","mean":[0.002,-0.003],"ar":[[0.2],[-0.3]],"beta":[[0.4,0],[0.9,0]],"scale":[0.005,0.015],
         "gamma":[[-1.5],[1.2]],"delta":[[0,-50]],"rho":[-0.4],
         "factorMean":[0.001,0],"factorCovariance":[[0.0001,0],[0,0.0001]]}
        """;

    private const string Feedback = """
        {"model":"feedback","theta":[5,-40],"scale":[0.008,0.02],"gamma":[[-1.7],[1.2]],"rho":[-0.4]}
        """;

    private const string Msvar = """
        {"model":"msvar","intercept":[[0.002,0.001],[-0.004,0.003]],
         "ar":[[[[0.3,0.1],[0,0.2]]],[[[0.4,-0.2],[0.2,0.3]]]],
         "covariance":[[[3e-5,1e-5],[1e-5,2e-5]],[[2.5e-4,-6e-5],[-6e-5,1.5e-4]]],
         "transition":[[0.95,0.05],[0.15,0.85]]}
        """;

    private static readonly FitOptions Defaults = new();
    private static readonly FitOptions ZeroMean = new() { Mean = Mean.Zero };
    private static readonly FitOptions MeanByRegime = new() { Mean = Mean.ByRegime };
    private static readonly ModelSpec WithCovariate = ModelSpec.Parse(JsonElement.Parse("""{"covariates":["Y"]}"""));

    public static IReadOnlyDictionary<string, Specimen> All { get; } =
        new Dictionary<string, Specimen>
        {
            ["latent"] = new(Latent, Defaults),
            ["latent-skewed"] = new(LatentSkewed, ZeroMean with { Errors = Errors.SkewT }),
            ["latent-regression"] = new(
                LatentRegression,
                MeanByRegime with
                {
                    Errors = Errors.Normal,
                    Endogeneity = Endogeneity.ByRegime,
                }
            ),
            ["latent-unit-root"] = new(LatentUnitRoot, ZeroMean with { Errors = Errors.Normal, UnitRoot = true }),
            ["graded"] = new(Graded, ZeroMean),
            ["blend"] = new(Blend, ZeroMean),
            ["realized"] = new(Realized, ZeroMean),
            ["panel"] = new(Panel, Defaults),
            ["n-state"] = new(NState, MeanByRegime),
            ["n-state-covariates"] = new(NStateCovariates, MeanByRegime with { Spec = WithCovariate }),
            ["feedback"] = new(Feedback, Defaults),
            ["msvar"] = new(Msvar, Defaults),
        };

    public static string[] Blends => ["blend", "realized"];

    public static TheoryData<string> Names => [.. All.Keys];

    /// <summary>All but the blends, whose parts are fitted apart, and whose risk figures are means of theirs.</summary>
    public static TheoryData<string> WithOneLikelihood => [.. All.Keys.Except(Blends)];
}
