using RegimeMonitor.Models.Baselines;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.Graded;

namespace RegimeMonitor.Models.Blend;

/// <summary>Reads a blend, and fits one by fitting each of its two parts on its own.</summary>
internal sealed class BlendFamily : IModelFamily
{
    public const string Name = "blend";

    private static readonly GradedFamily Graded = new();

    public Abilities Abilities { get; } = Graded.Abilities with { Name = Name };

    public RegimeModel Parse(ParameterValue parameters)
    {
        parameters.AllowOnly("model", GradedFamily.Name, GjrModel.Name);
        var graded = (GradedModel)Graded.Parse(parameters[GradedFamily.Name]);
        var gjr = GjrModel.Parse(parameters[GjrModel.Name]);
        return new BlendModel(graded, gjr);
    }

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous)
    {
        var earlier = previous as BlendModel;
        var guidance = new Guidance(ShrinksSkew: !options.Plain, FavoursRecent: !options.Plain);
        var graded = GradedFit.Run(sample, options, earlier?.Graded, guidance);
        var gjr = GjrEstimator.Fit(sample, options, earlier?.Gjr, guidance with { FavoursRecent = false });

        // Each part counts the sample mean among its parameters, but it is one and the same.
        var countedTwice = options.Mean == Mean.Sample ? 1 : 0;
        var model = new BlendModel((GradedModel)graded.Model, (GjrModel)gjr.Model);
        return FitReport.OfFixed(model, sample, options) with
        {
            FreeParameters = graded.FreeParameters + gjr.FreeParameters - countedTwice,
            Converged = graded.Converged && gjr.Converged,
            Estimates = [.. EstimatesOf(graded), .. EstimatesOf(gjr)],
            Warnings = [.. WarningsOf(graded), .. WarningsOf(gjr)],
        };
    }

    /// <summary>Names a part's estimates by their paths in the blend's parameters.</summary>
    private static IEnumerable<Estimate> EstimatesOf(ModelFit part) =>
        part.Estimates.Select(estimate => estimate with { Name = $"{part.Model.Family}.{estimate.Name}" });

    private static IEnumerable<string> WarningsOf(ModelFit part) =>
        part.Warnings.Select(warning => $"in its {part.Model.Family} part, {warning}");
}
