using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.Ranges;

namespace RegimeMonitor.Models.Baselines;

/// <summary>Fits a GJR-GARCH model, the usual choice of a risk desk, by maximum likelihood.</summary>
/// <param name="hasRangeTerm">Whether the model also sees each bar's range.</param>
internal sealed class GjrEstimator(bool hasRangeTerm) : IEstimator
{
    // The spread is a robust measure, and with fat tails the standard deviation is about this much larger.
    private const double DeviationPerSpread = 1.3;

    public Abilities Abilities { get; } =
        new(hasRangeTerm ? GjrModel.NameWithRanges : GjrModel.Name)
        {
            Errors = [Errors.SkewT, Errors.T, Errors.Normal],
            Mean = [Mean.Sample, Mean.Zero],
            UsesRanges = hasRangeTerm,
        };

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous)
    {
        var usesRanges = hasRangeTerm && GarmanKlass.HasEnoughRanges(sample.Observations);
        return Fit(sample, options, previous, new Guidance { UsesRanges = usesRanges });
    }

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous, Guidance guidance)
    {
        var likelihood = new GjrLikelihood(sample, options with { Regimes = 1 }, guidance, hasRangeTerm);
        var starts = Starts.Choose(previous as GjrModel, options, () => OwnStarts(sample));
        var best = likelihood.Search.From(starts.Select(likelihood.ToPoint), finalists: 1);
        return FitReport.Of(likelihood, best);
    }

    /// <summary>One start has a long memory and leans to losses. The other forgets fast, and is symmetric.</summary>
    private static GjrModel[] OwnStarts(Sample sample)
    {
        var variance = Math.Pow(DeviationPerSpread * sample.Scalings[0].Spread, 2);
        return
        [
            Typical(variance, alpha: 0.03, gamma: 0.08, beta: 0.91),
            Typical(variance, alpha: 0.15, gamma: 0, beta: 0.65),
        ];
    }

    /// <summary>Makes the model that has these coefficients and this variance in the long run.</summary>
    private static GjrModel Typical(double variance, double alpha, double gamma, double beta)
    {
        var omega = variance * (1 - alpha - gamma / 2 - beta);
        return new GjrModel(mean: 0, new VarianceRule(omega, alpha, gamma, beta), variance, nu: 7, skew: 1);
    }
}
