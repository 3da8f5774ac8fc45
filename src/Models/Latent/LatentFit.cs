using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.Latent;

/// <summary>Maximum likelihood for the latent model: where the searches start, and what is reported.</summary>
internal static class LatentFit
{
    // Where the grid's likelihood is further than this from the filter's, the search is finished without the grid.
    private const double GridTolerance = 0.02;

    public static ModelFit Run(ReadOnlySpan<double> returns, FitOptions options, LatentModel? previous)
    {
        var sample = StandardisedReturns.From(returns, options.Mean);
        var grid = ReturnGrid.Interpolating(sample.Values);
        var coordinates = new LatentCoordinates(options);
        var likelihood = new LatentLikelihood(grid, coordinates);
        var best = Search(grid, options, previous is null ? [] : [Standardise(previous, sample)]);

        LatentModel InOwnUnit(double[] point) => coordinates.ToModel(point).Affine(sample.Centre, sample.Spread);
        var logLikelihood = InOwnUnit(best.Point).LogLikelihood(returns);
        if (Math.Abs(logLikelihood + returns.Length * Math.Log(sample.Spread) - best.LogLikelihood) > GridTolerance)
        {
            likelihood = new LatentLikelihood(ReturnGrid.Exact(sample.Values), coordinates);
            best = new BoundedSearch(likelihood.Evaluate, coordinates.Axes, grid.Count).From(best.Point);
            logLikelihood = InOwnUnit(best.Point).LogLikelihood(returns);
        }

        var model = InOwnUnit(best.Point);
        var curvature = new Curvature(likelihood.Evaluate, coordinates.Axes, best);
        return new ModelFit
        {
            Model = model,
            Observations = returns.Length,
            LogLikelihood = logLikelihood,
            FreeParameters = coordinates.Axes.Count + (options.Mean == Mean.Sample ? 1 : 0),
            Converged = best.Converged,
            Estimates =
            [
                .. coordinates.Parameters().Select(parameter => new Estimate(
                    parameter.Name,
                    parameter.Regime,
                    parameter.Read(model),
                    curvature.StandardError(point => parameter.Read(InOwnUnit(point)), parameter.Coordinate))),
            ],
            Warnings = [.. Warnings(model, best, curvature, coordinates.Axes)],
        };
    }

    /// <summary>Each model also starts from the best of the one nested in it, so it cannot do worse than that.</summary>
    private static Maximum Search(ReturnGrid grid, FitOptions options, IEnumerable<LatentModel> known)
    {
        LatentModel Nested(Endogeneity endogeneity)
        {
            var simpler = options with { Endogeneity = endogeneity };
            return new LatentCoordinates(simpler).ToModel(Search(grid, simpler, []).Point);
        }

        var starts = options.Endogeneity switch
        {
            Endogeneity.None => [Typical(0.999, 0.5), Typical(0.98, 0.5), Typical(0.98, -0.8), Typical(0.7, 1.3)],
            Endogeneity.Constant => [.. WithRho(Nested(Endogeneity.None), (-0.7, -0.7), (0.7, 0.7)), .. WithRho(Typical(0.99, 0.5), (-0.95, -0.95))],
            _ => WithOwnAndOtherRho(Nested(Endogeneity.Constant)),
        };
        var coordinates = new LatentCoordinates(options);
        var search = new BoundedSearch(new LatentLikelihood(grid, coordinates).Evaluate, coordinates.Axes, grid.Count);
        return known.Concat(starts).Select(start => search.From(coordinates.ToPoint(start))).MaxBy(maximum => maximum.LogLikelihood)!;
    }

    private static LatentModel Typical(double alpha, double standardThreshold) =>
        new(new LatentRegime(0, 0.75, 8, 0), new LatentRegime(0, 1.7, 6, 0), alpha, standardThreshold / Math.Sqrt(1 - alpha * alpha));

    private static IEnumerable<LatentModel> WithOwnAndOtherRho(LatentModel model) =>
        [model, .. WithRho(model, (-0.7, 0.7), (0.7, -0.7), (-0.7, -0.7), (0.7, 0.7))];

    private static IEnumerable<LatentModel> WithRho(LatentModel model, params (double Low, double High)[] values) =>
        values.Select(rho => new LatentModel(model.Low with { Rho = rho.Low }, model.High with { Rho = rho.High }, model.Alpha, model.Tau));

    private static LatentModel Standardise(LatentModel model, StandardisedReturns sample)
    {
        // Clamped, since parameters from a file may be in any relation to these returns.
        LatentRegime Regime(LatentRegime regime) => regime with
        {
            Mean = Math.Clamp((regime.Mean - sample.Centre) / sample.Spread, -1e6, 1e6),
            Scale = Math.Clamp(regime.Scale / sample.Spread, 1e-6, 1e6),
        };
        return new LatentModel(Regime(model.Low), Regime(model.High), model.Alpha, model.Tau);
    }

    private static IEnumerable<string> Warnings(LatentModel model, Maximum best, Curvature curvature, IReadOnlyList<Coordinate> axes)
    {
        if (!best.Converged)
        {
            yield return "the search stopped while the likelihood was still rising";
        }

        if (!model.HasDistinctRegimes)
        {
            yield return "the two regimes are nearly the same, so their probabilities mean little";
        }

        foreach (var i in curvature.Flat)
        {
            yield return $"the likelihood is flat in {axes[i].Name}: the data does not determine it, and it has no standard error";
        }

        foreach (var i in curvature.AtBound.Except(curvature.Flat))
        {
            yield return $"{axes[i].Name} is at its bound, and has no standard error";
        }
    }
}
