using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.Baselines;

/// <summary>The usual choice of a risk desk, by maximum likelihood.</summary>
internal sealed class GjrEstimator : IEstimator
{
    public Abilities Abilities { get; } =
        new(GjrModel.Name) { Errors = [Errors.SkewT, Errors.T, Errors.Normal], Mean = [Mean.Sample, Mean.Zero] };

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous) =>
        Fit(sample, options, previous, guidance: default);

    public static ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous, Guidance guidance)
    {
        var (likelihood, variance) = (
            new GjrLikelihood(sample, options with { Regimes = 1 }, guidance),
            Math.Pow(1.3 * sample.Scalings[0].Spread, 2)
        );
        GjrModel Typical(double alpha, double gamma, double beta) =>
            new(0, new(variance * (1 - alpha - gamma / 2 - beta), alpha, gamma, beta), variance, 7, 1);

        GjrModel[] starts =
            previous is not null && options.FromPreviousOnly ? [] : [Typical(0.03, 0.08, 0.91), Typical(0.15, 0, 0.65)];
        return FitReport.Of(
            likelihood,
            likelihood.Search.From(starts.Prepend(previous).OfType<GjrModel>().Select(likelihood.ToPoint), finalists: 1)
        );
    }
}
