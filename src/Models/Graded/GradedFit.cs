using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Graded;

/// <summary>Maximum likelihood for the graded model: where the searches start.</summary>
internal static class GradedFit
{
    // At every start the median scale is this part of the returns' spread, and the log scale has this deviation.
    private const double TypicalScale = 0.95;
    private const double TypicalLogScaleDeviation = 0.45;

    public static ModelFit Run(Sample sample, FitOptions options, GradedModel? previous, Guidance guidance)
    {
        var likelihood = new GradedLikelihood(sample, options, guidance);
        var starts = Starts.Choose(previous, options, () => OwnStarts(sample));
        var best = likelihood.Search.From(starts.Select(likelihood.ToPoint), finalists: 1);
        return FitReport.Of(likelihood, best);
    }

    /// <summary>
    /// Fat tails can come from the errors or from a fast factor, and the likelihood can have a maximum for each.
    /// </summary>
    private static GradedModel[] OwnStarts(Sample sample) =>
        [Typical(sample, alpha: 0.985, nu: 7, rho: -0.4), Typical(sample, alpha: 0.85, nu: 20, rho: 0.1)];

    private static GradedModel Typical(Sample sample, double alpha, double nu, double rho)
    {
        var level = Math.Log(TypicalScale * sample.Scalings[0].Spread);
        var slope = TypicalLogScaleDeviation * Math.Sqrt(1 - alpha * alpha);
        return new GradedModel(mean: 0, level, slope, nu, skew: 1, new Factor(alpha, tau: 0), rho);
    }
}
