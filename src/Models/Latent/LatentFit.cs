using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Latent;

/// <summary>Maximum likelihood for the latent model: where the searches start.</summary>
internal static class LatentFit
{
    // Where the grid's likelihood is further than this from the filter's, the search is finished without the grid.
    private const double GridTolerance = 0.02;

    // In volatile scales. The crash of 1987 was 17.
    private const int LargestLoss = 25;

    public static ModelFit Run(Sample sample, FitOptions options, LatentModel? previous)
    {
        var fit = Maximise(sample, options, previous);
        return LossThatLooksCalm((LatentModel)fit.Model) is > 0 and var loss
            ? fit with
            {
                Warnings =
                [
                    .. fit.Warnings,
                    $"the calm regime has the fatter tail, so a loss of {loss} times the volatile scale would count as calm. Graded and blend are free of this",
                ],
            }
            : fit;
    }

    private static int LossThatLooksCalm(LatentModel model)
    {
        double LogDensity(int regime, int loss) =>
            model.Errors[regime].LogDensity(-loss * model.High.Scale / model[regime].Scale)
            - Math.Log(model[regime].Scale);
        return Enumerable.Range(4, LargestLoss - 3).FirstOrDefault(loss => LogDensity(0, loss) > LogDensity(1, loss));
    }

    private static ModelFit Maximise(Sample sample, FitOptions options, LatentModel? previous)
    {
        var grid =
            options is { Lags: 0, UnitRoot: false } && sample.Factors.Mean is []
                ? ReturnGrid.Interpolating(sample.Series[0], sample.Scalings[0])
                : null;
        var (likelihood, best) = Search(sample, options, grid, previous);
        var fit = FitReport.Of(likelihood, best);
        if (grid is null || Math.Abs(fit.LogLikelihood - best.LogLikelihood) <= GridTolerance)
        {
            return fit;
        }

        likelihood = new LatentLikelihood(sample, options);
        return FitReport.Of(likelihood, likelihood.Search.From(best.Point));
    }

    /// <summary>Each model also starts from the best of the one nested in it, so it cannot do worse than that.</summary>
    private static (LatentLikelihood Likelihood, Maximum Best) Search(
        Sample sample,
        FitOptions options,
        ReturnGrid? grid,
        LatentModel? previous
    )
    {
        var likelihood = grid is null
            ? new LatentLikelihood(sample, options)
            : new GridLikelihood(sample, options, grid);
        LatentModel Nested(Endogeneity endogeneity) =>
            Search(sample, options with { Endogeneity = endogeneity }, grid, null) is var (simpler, top)
                ? simpler.ToModel(top.Point)
                : null!;

        LatentModel[] starts = options switch
        {
            { FromPreviousOnly: true } when previous is not null => [],
            { Regimes: 1 } => [Typical(likelihood, 0, 0)],
            { Endogeneity: Endogeneity.None } => Exogenous(likelihood),
            { Endogeneity: Endogeneity.Constant } =>
            [
                .. WithRho(Nested(Endogeneity.None), (-0.7, -0.7), (0.7, 0.7)),
                .. WithRho(Typical(likelihood, 0.99, 0.5), (-0.95, -0.95)),
            ],
            _ => Nested(Endogeneity.Constant) is var constant
                ? [constant, .. WithRho(constant, (-0.7, 0.7), (0.7, -0.7), (-0.7, -0.7), (0.7, 0.7))]
                : [],
        };
        return (
            likelihood,
            likelihood.Search.From(
                starts.Prepend(previous).OfType<LatentModel>().Select(likelihood.ToPoint),
                finalists: grid is null ? 2 : int.MaxValue
            )
        );
    }

    private static LatentModel[] Exogenous(LatentLikelihood likelihood)
    {
        LatentModel[] byScale =
        [
            Typical(likelihood, 0.999, 0.5),
            Typical(likelihood, 0.98, 0.5),
            Typical(likelihood, 0.98, -0.8),
            Typical(likelihood, 0.7, 1.3),
        ];
        var spread = likelihood.Line.Spread;
        LatentModel Apart(LatentModel model, double shift) =>
            model.With(
                model.Low with
                {
                    Mean = model.Low.Mean - shift * spread,
                    Scale = 0.6 * spread,
                },
                model.High with
                {
                    Mean = model.High.Mean + shift * spread,
                    Scale = 0.7 * spread,
                }
            );
        return likelihood.Options.Mean == Mean.ByRegime
            ? [.. byScale, Apart(Typical(likelihood, 0.8, 0.3), 0.8), Apart(Typical(likelihood, 0.8, 0.3), -0.8)]
            : byScale;
    }

    private static LatentModel Typical(LatentLikelihood likelihood, double alpha, double standardThreshold)
    {
        var line = likelihood.Line;
        var factor = likelihood.Options.UnitRoot
            ? new Factor(1, standardThreshold * alpha * Math.Sqrt(likelihood.Sample.Count) / 2)
            : Factor.Standardised(alpha, standardThreshold);
        return new(
            new(line.Intercept, 0.75 * line.Spread, 8, 0),
            new(line.Intercept, 1.7 * line.Spread, 6, 0),
            factor,
            [],
            [line.Slopes, line.Slopes],
            likelihood.Sample.Factors
        );
    }

    private static IEnumerable<LatentModel> WithRho(LatentModel model, params (double Low, double High)[] values) =>
        values.Select(rho => model.With(model.Low with { Rho = rho.Low }, model.High with { Rho = rho.High }));
}
