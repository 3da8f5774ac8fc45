using System.Text.Json;
using RegimeMonitor.Models;

namespace RegimeMonitor.Tests;

/// <summary>A model of some family, and the options that fit its shape.</summary>
internal sealed record Specimen(string Parameters, FitOptions Shape)
{
    public RegimeModel Model => field ??= ModelFamilies.Parse(JsonElement.Parse(Parameters));

    public Basket? Basket =>
        Model is { SeriesCount: 1, FactorCount: 0 }
            ? null
            : new(
                [.. "ABC"[..Model.SeriesCount].Select(name => $"{name}")],
                [.. "XY"[..Model.FactorCount].Select(name => $"{name}")],
                Model.SeriesCount == 1 ? [1] : ((double[])[0.5, 0.8, -0.3])[..Model.SeriesCount]
            );

    public FitOptions Options =>
        Shape with
        {
            Family = Model.Family,
            Regimes = Model.RegimeCount,
            Lags = Model.Lags,
            Basket = Basket,
        };

    /// <summary>Daily, from the process whose likelihood the filter computes.</summary>
    public Observation[] Draw(int count, int seed) =>
        [
            .. Model
                .Simulate(seed, markov: true)
                .Take(count)
                .Select(
                    (draw, day) =>
                    {
                        var (time, seen) = (
                            new DateTime(1950, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddDays(day),
                            draw.Observation
                        );
                        return Basket?.Observe(time, seen.Members is [] ? [seen.Return] : seen.Members, seen.Factors)
                            ?? new Observation(time, seen.Return);
                    }
                ),
        ];
}

/// <summary>Every family, with every feature in at least one.</summary>
internal static class Zoo
{
    private const string OneFactor = """ "factorMean":[0.001],"factorCovariance":[[0.0001]] """;

    // Its threshold is where a fit puts it: with a quarter of the factor above.
    private const string Graded =
        """{"model":"graded","errors":"skew-t","level":-4.9,"slope":0.14,"nu":7,"skew":0.85,"alpha":0.96,"tau":2.408891964986006,"rho":-0.6}""";

    public static IReadOnlyDictionary<string, Specimen> All { get; } =
        new Dictionary<string, Specimen>
        {
            ["latent"] = new(
                """{"model":"latent","errors":"t","mean":0.0003,"scale":[0.006,0.016],"nu":[9,7],"alpha":0.98,"tau":3,"rho":-0.6}""",
                new()
            ),
            ["latent-skewed"] = new(
                """{"model":"latent","errors":"skew-t","scale":[0.006,0.016],"nu":[9,7],"skew":[1.1,0.8],"alpha":0.95,"tau":1.5,"rho":-0.5}""",
                new() { Errors = Errors.SkewT, Mean = Mean.Zero }
            ),
            ["latent-regression"] = new(
                $$"""{"model":"latent","errors":"normal","mean":[0.004,-0.012],"ar":[0.3],"beta":[[0.5],[1.2]],"scale":[0.005,0.012],"alpha":0.9,"tau":1,"rho":[0.5,-0.5],{{OneFactor}}}""",
                new()
                {
                    Errors = Errors.Normal,
                    Mean = Mean.ByRegime,
                    Endogeneity = Endogeneity.ByRegime,
                }
            ),
            ["latent-unit-root"] = new(
                """{"model":"latent","errors":"normal","scale":[0.005,0.02],"alpha":1,"tau":0.5,"rho":-0.4}""",
                new()
                {
                    Errors = Errors.Normal,
                    Mean = Mean.Zero,
                    UnitRoot = true,
                }
            ),
            ["graded"] = new(Graded, new() { Mean = Mean.Zero }),
            ["blend"] = new(
                $$$"""{"model":"blend","graded":{{{Graded}}},"gjr":{"errors":"skew-t","omega":3e-6,"alpha":0.02,"gamma":0.14,"beta":0.89,"variance":1.5e-4,"nu":6,"skew":0.9}}""",
                new() { Mean = Mean.Zero }
            ),
            ["panel"] = new(
                $$"""
                {"model":"panel","intercept":[[0,0.001,0.002],[-0.001,0.003,-0.004]],"beta":[[[1.05],[0.95],[0.9]],[[0.8],[1.2],[1.4]]],
                 "loading":[[0.004,0.006,0.005],[0.012,0.025,0.02]],"sigma":[0.004,0.008,0.006],"rho":-0.55,"alpha":0.9,"tau":1,{{OneFactor}}}
                """,
                new()
            ),
            ["n-state"] = new(
                """{"model":"n-state","mean":[-0.01,0,0.01],"scale":[0.0033,0.0067,0.01],"gamma":[[-1.3,-0.5],[1.6,-1.5],[1.6,1.7]],"rho":[-0.5,0.8]}""",
                new() { Mean = Mean.ByRegime }
            ),
            ["n-state-covariates"] = new(
                """
                {"model":"n-state","mean":[0.002,-0.003],"ar":[[0.2],[-0.3]],"beta":[[0.4,0],[0.9,0]],"scale":[0.005,0.015],"gamma":[[-1.5],[1.2]],"delta":[[0,-50]],"rho":[-0.4],
                 "factorMean":[0.001,0],"factorCovariance":[[0.0001,0],[0,0.0001]]}
                """,
                new() { Mean = Mean.ByRegime, Spec = ModelSpec.Parse(JsonElement.Parse("""{"covariates":["Y"]}""")) }
            ),
            ["feedback"] = new(
                """{"model":"feedback","theta":[5,-40],"scale":[0.008,0.02],"gamma":[[-1.7],[1.2]],"rho":[-0.4]}""",
                new()
            ),
            ["msvar"] = new(
                """
                {"model":"msvar","intercept":[[0.002,0.001],[-0.004,0.003]],"ar":[[[[0.3,0.1],[0,0.2]]],[[[0.4,-0.2],[0.2,0.3]]]],
                 "covariance":[[[3e-5,1e-5],[1e-5,2e-5]],[[2.5e-4,-6e-5],[-6e-5,1.5e-4]]],"transition":[[0.95,0.05],[0.15,0.85]]}
                """,
                new()
            ),
        };

    public static TheoryData<string> Names => [.. All.Keys];

    /// <summary>All but blend, whose parts are fitted apart, and whose risk figures are means of theirs.</summary>
    public static TheoryData<string> WithOneLikelihood => [.. All.Keys.Except(["blend"])];
}
