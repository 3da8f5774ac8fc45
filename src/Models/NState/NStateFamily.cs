using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.NState;

/// <summary>The n-state model's entry among the families.</summary>
internal sealed class NStateFamily : IModelFamily
{
    public const string Name = "n-state";

    /// <summary>
    /// Each hurdle has its own ρ, which does not depend on the regime before. That can be called constant or by regime,
    /// so both choices give the same model.
    /// </summary>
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
        NStateReader.Read(parameters, periodMembers: ["mean", "ar", "beta", "scale", "gamma", "delta", "rho"]);

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous) =>
        NStateFit.Run(sample, options, (NStateModel?)previous);
}
