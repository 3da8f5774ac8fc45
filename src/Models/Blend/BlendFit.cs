using RegimeMonitor.Models.Baselines;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.Graded;

namespace RegimeMonitor.Models.Blend;

/// <summary>The two parts of a blend, each fitted on its own.</summary>
internal sealed record BlendFit(ModelFit Graded, ModelFit Gjr)
{
    public BlendModel Model => new((GradedModel)Graded.Model, (GjrModel)Gjr.Model);

    /// <param name="sample">The returns.</param>
    /// <param name="options">The options of both parts.</param>
    /// <param name="previous">An earlier fit.</param>
    /// <param name="hasRangeTerm">Whether the GJR part has one, even if there are no ranges to use.</param>
    /// <param name="usesRanges">Whether both parts learn from the ranges.</param>
    public static BlendFit Of(
        Sample sample,
        FitOptions options,
        BlendModel? previous,
        bool hasRangeTerm,
        bool usesRanges
    )
    {
        var guidance = new Guidance(
            ShrinksSkew: !options.Plain,
            FavoursRecent: !options.Plain && !usesRanges,
            usesRanges
        );
        return new BlendFit(
            GradedFit.Run(sample, options, previous?.Graded, guidance),
            new GjrEstimator(hasRangeTerm).Fit(sample, options, previous?.Gjr, guidance)
        );
    }

    /// <summary>Reports the model that is made of these parts.</summary>
    public ModelFit Report(RegimeModel model, Sample sample, FitOptions options)
    {
        // Each part counts the sample mean among its parameters, but it is one and the same.
        var countedTwice = options.Mean == Mean.Sample ? 1 : 0;
        return FitReport.OfFixed(model, sample, options) with
        {
            FreeParameters = Graded.FreeParameters + Gjr.FreeParameters - countedTwice,
            Converged = Graded.Converged && Gjr.Converged,
            Estimates = [.. EstimatesOf(Graded), .. EstimatesOf(Gjr)],
            Warnings = [.. WarningsOf(Graded), .. WarningsOf(Gjr)],
        };
    }

    /// <summary>Names a part's estimates by their paths in the blend's parameters.</summary>
    private static IEnumerable<Estimate> EstimatesOf(ModelFit part) =>
        part.Estimates.Select(estimate => estimate with { Name = $"{part.Model.Family}.{estimate.Name}" });

    private static IEnumerable<string> WarningsOf(ModelFit part) =>
        part.Warnings.Select(warning => $"in its {part.Model.Family} part, {warning}");
}
