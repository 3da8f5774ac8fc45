using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.NState;

internal sealed class NStateFamily : IModelFamily
{
    public const string Name = "n-state";

    /// <summary>Each hurdle has one ρ whatever the regime before, which either word describes.</summary>
    public static Endogeneity[] Endogeneities => [Endogeneity.Constant, Endogeneity.None, Endogeneity.ByRegime];

    public Abilities Abilities { get; } =
        new(Name)
        {
            Endogeneity = Endogeneities,
            Regimes = (1, NStateModel.MostRegimes),
            MostLags = NStateModel.MostLags,
            TakesFactors = true,
            Spec = ["forbidden", "shared", "breaks", "covariates", "highRegime"],
        };

    public RegimeModel Parse(ParameterValue parameters) =>
        NStateJson.Read(parameters, ["mean", "ar", "beta", "scale", "gamma", "delta", "rho"]);

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous) =>
        NStateFit.Run(sample, options, (NStateModel?)previous);
}
