using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.NState;

namespace RegimeMonitor.Models.Feedback;

/// <summary>The family of n-state models whose mean comes from <see cref="VolatilityFeedback"/> alone.</summary>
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
        NStateReader.Read(parameters, periodMembers: ["theta", "scale", "gamma", "rho"]);

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous) =>
        NStateFit.Run(sample, options, (NStateModel?)previous);
}
