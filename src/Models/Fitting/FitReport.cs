namespace RegimeMonitor.Models.Fitting;

/// <summary>Makes the <see cref="ModelFit"/> that every family hands back.</summary>
internal static class FitReport
{
    /// <summary>Reports the model at the top of a likelihood, with a diagnosis if the options ask for one.</summary>
    public static ModelFit Of(Likelihood likelihood, Maximum best)
    {
        var model = likelihood.ToModel(best.Point);
        var options = likelihood.Options;
        var fit = OfFixed(model, likelihood.Sample, options) with
        {
            FreeParameters = best.Point.Length + (likelihood.HasSampleMean ? 1 : 0),
            Converged = best.Converged,
            IsMaximum = true,
        };

        if (!best.Converged)
        {
            fit = fit.WithWarning("the search stopped while the likelihood was still rising");
        }

        if (options.Regimes != 1 && !model.HasDistinctRegimes)
        {
            fit = fit.WithWarning("the regimes are nearly the same, so their probabilities mean little");
        }

        if (!options.Diagnose)
        {
            return fit;
        }

        fit = Rivals.WarnOf(fit, likelihood, best);
        return Diagnosis.AddTo(fit, likelihood, best);
    }

    /// <summary>Reports a model that no search has moved. It has a likelihood, and no estimates.</summary>
    public static ModelFit OfFixed(RegimeModel model, Sample sample, FitOptions options) =>
        new()
        {
            Model = model,
            Options = options,
            Observations = sample.Count,
            Values = sample.Series.Sum(series => series.Skip(options.Lags).Count(double.IsFinite)),
            LogLikelihood = model.LogLikelihood(sample.Observations),
            FreeParameters = 0,
            Converged = true,
            Estimates = [],
            Warnings = [],
            IsMaximum = false,
        };
}
