using RegimeMonitor.Models.Baselines;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.Graded;

namespace RegimeMonitor.Models.Blend;

/// <summary>Fits the two parts of a blend, each on its own.</summary>
internal sealed class BlendFamily : IModelFamily
{
    public const string Name = "blend";

    private readonly GradedFamily graded = new();

    public Abilities Abilities => field ??= graded.Abilities with { Name = Name };

    public RegimeModel Parse(ParameterValue parameters)
    {
        parameters.AllowOnly("model", GradedFamily.Name, GjrModel.Name);
        return new BlendModel(
            (GradedModel)graded.Parse(parameters[GradedFamily.Name]),
            GjrModel.Parse(parameters[GjrModel.Name])
        );
    }

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous)
    {
        var guidance = new Guidance(ShrinksSkew: !options.Plain, FavoursRecent: !options.Plain);
        ModelFit[] parts =
        [
            GradedFit.Run(sample, options, (previous as BlendModel)?.Graded, guidance),
            GjrEstimator.Fit(sample, options, (previous as BlendModel)?.Gjr, guidance with { FavoursRecent = false }),
        ];
        return FitReport.OfFixed(
            new BlendModel((GradedModel)parts[0].Model, (GjrModel)parts[1].Model),
            sample,
            options
        ) with
        {
            FreeParameters = parts.Sum(part => part.FreeParameters) - (options.Mean == Mean.Sample ? 1 : 0),
            Converged = parts.All(part => part.Converged),
            Estimates =
            [
                .. parts.SelectMany(part =>
                    part.Estimates.Select(estimate => estimate with { Name = $"{part.Model.Family}.{estimate.Name}" })
                ),
            ],
            Warnings =
            [
                .. parts.SelectMany(part =>
                    part.Warnings.Select(warning => $"in its {part.Model.Family} part, {warning}")
                ),
            ],
        };
    }
}
