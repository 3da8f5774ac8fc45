using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.NState;

namespace RegimeMonitor.Models.Feedback;

/// <summary>The n-state model whose only mean is <see cref="VolatilityFeedback"/>.</summary>
internal sealed class FeedbackFamily : IModelFamily
{
    public const string Name = "feedback";

    public Abilities Abilities { get; } =
        new(Name)
        {
            Endogeneity = NStateFamily.Endogeneities,
            Mean = [Mean.Zero],
            Regimes = (1, NStateModel.MostRegimes),
            Spec = ["forbidden", "shared", "breaks", "highRegime"],
        };

    public RegimeModel Parse(ParameterValue parameters) =>
        NStateJson.Read(parameters, ["theta", "scale", "gamma", "rho"]);

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous) =>
        NStateFit.Run(sample, options, (NStateModel?)previous);
}
