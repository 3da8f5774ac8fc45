using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.Latent;

/// <summary>Fits the latent model by maximum likelihood.</summary>
internal static class LatentFit
{
    // If the grid's log-likelihood is further than this from the filter's, the search is finished without the grid.
    private const double GridTolerance = 0.02;

    // A climb is cheap on the grid, so every start is taken to its top. Without a grid, only this many are.
    private const int FinalistsWithoutGrid = 2;

    // Only a sample shorter than this is probed for rival maxima. A longer one holds storms, which settle the regimes.
    private const int ShortSample = 2000;

    // The losses that must not look calm, in scales of the volatile regime. The crash of 1987 was 17.
    private const int SmallestCrash = 4;
    private const int LargestCrash = 25;

    public static ModelFit Run(Sample sample, FitOptions options, LatentModel? previous)
    {
        var fit = Maximise(sample, options, previous);
        var loss = SmallestCrashThatLooksCalm((LatentModel)fit.Model);
        if (loss is null)
        {
            return fit;
        }

        var warning =
            $"the calm regime has the fatter tail, so a loss of {loss} times the volatile scale would count as calm. "
            + "Graded, blend and realized are free of this";
        return fit with { Warnings = [.. fit.Warnings, warning] };
    }

    private static ModelFit Maximise(Sample sample, FitOptions options, LatentModel? previous)
    {
        var canUseGrid = options is { Lags: 0, UnitRoot: false } && sample.Factors.Mean is [];
        var grid = canUseGrid ? ReturnGrid.Interpolating(sample.Series[0], sample.Scalings[0]) : null;
        var (likelihood, best) = Search(sample, options, grid, previous);
        if (options is { Diagnose: true, Regimes: > 1 } && sample.Count < ShortSample)
        {
            var starts = LatentStarts.Lopsided(likelihood).Select(likelihood.ToPoint);
            var probes = starts.Select(start => likelihood.Search.From(start));
            best = best with { Others = [.. best.Others, .. probes] };
        }

        var fit = FitReport.Of(likelihood, best);
        if (grid is null || Math.Abs(fit.LogLikelihood - best.LogLikelihood) <= GridTolerance)
        {
            return fit;
        }

        var exact = new LatentLikelihood(sample, options);
        return FitReport.Of(exact, exact.Search.From(best.Point) with { Others = best.Others });
    }

    private static (LatentLikelihood Likelihood, Maximum Best) Search(
        Sample sample,
        FitOptions options,
        ReturnGrid? grid,
        LatentModel? previous
    )
    {
        LatentModel FitNested(Endogeneity endogeneity)
        {
            var (simpler, best) = Search(sample, options with { Endogeneity = endogeneity }, grid, previous: null);
            return simpler.ToModel(best.Point);
        }

        var likelihood = grid is null
            ? new LatentLikelihood(sample, options)
            : new GridLikelihood(sample, options, grid);
        var starts = Starts.Choose(previous, options, () => LatentStarts.For(likelihood, FitNested));
        var finalists = grid is null ? FinalistsWithoutGrid : int.MaxValue;
        return (likelihood, likelihood.Search.From(starts.Select(likelihood.ToPoint), finalists));
    }

    /// <summary>Finds the smallest large loss that is likelier in the calm regime, if there is one.</summary>
    private static int? SmallestCrashThatLooksCalm(LatentModel model)
    {
        double LogDensityIn(int regime, double value)
        {
            var scale = model[regime].Scale;
            return model.Errors[regime].LogDensity(value / scale) - Math.Log(scale);
        }

        for (var loss = SmallestCrash; loss <= LargestCrash; loss++)
        {
            var crash = -loss * model.High.Scale;
            if (LogDensityIn(regime: 0, crash) > LogDensityIn(regime: 1, crash))
            {
                return loss;
            }
        }

        return null;
    }
}
