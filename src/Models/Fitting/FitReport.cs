namespace RegimeMonitor.Models.Fitting;

/// <summary>Turns the top of any family's likelihood into estimates, standard errors and warnings.</summary>
internal static class FitReport
{
    private const double Step = 1e-6;

    // The observed information costs four gradients for each coordinate.
    private const int MostCoordinatesForErrors = 120;

    public static ModelFit Of(Likelihood likelihood, Maximum best)
    {
        var (model, sample, options) = (likelihood.ToModel(best.Point), likelihood.Sample, likelihood.Options);
        var fit = OfFixed(model, sample, options) with
        {
            FreeParameters = best.Point.Length + (likelihood.HasSampleMean ? 1 : 0),
            Converged = best.Converged,
            IsMaximum = true,
            Warnings =
            [
                .. best.Converged ? [] : (string[])["the search stopped while the likelihood was still rising"],
                .. model.HasDistinctRegimes || options.Regimes == 1
                    ? []
                    : (string[])["the regimes are nearly the same, so their probabilities mean little"],
            ],
        };
        return options.Diagnose ? Diagnose(fit, likelihood, best) : fit;
    }

    /// <summary>Of a model that no search has moved.</summary>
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

    private static ModelFit Diagnose(ModelFit fit, Likelihood likelihood, Maximum best)
    {
        var axes = likelihood.Space.Axes;
        var estimates = Estimates(likelihood, best.Point);
        var curvature = axes.Count <= MostCoordinatesForErrors ? new Curvature(likelihood.Evaluate, axes, best) : null;
        var determined = estimates
            .Where(estimate => curvature?.Determines(estimate.Owner) == true)
            .ToDictionary(estimate => estimate.Name, estimate => estimate.Slopes);
        double? Covariance(string first, string second) =>
            determined.TryGetValue(first, out var a) && determined.TryGetValue(second, out var b)
                ? curvature!.Covariance(a, b)
                : null;

        string NameOf(int axis)
        {
            var names = estimates.Where(estimate => estimate.Owner == axis).Select(estimate => estimate.Name).ToList();
            var stem = names is [] ? null : names[0][..Math.Max(0, names[0].LastIndexOf('['))];
            return names.Skip(1).Any(name => name == $"{stem}[1]")
                ? stem!
                : names.FirstOrDefault()
                    ?? estimates.Find(estimate => estimate.Slopes[axis] != 0)?.Name
                    ?? "a parameter";
        }

        var flat = curvature?.Flat ?? [];
        return fit with
        {
            Estimates = estimates.ConvertAll(estimate => new Estimate(
                estimate.Name,
                estimate.Value,
                Covariance(estimate.Name, estimate.Name) is > 0 and var variance ? Math.Sqrt(variance) : null
            )
            {
                Columns = ColumnsOf(estimate.Name, fit),
            }),
            Covariance = Covariance,
            Warnings =
            [
                .. fit.Warnings,
                .. flat.Select(axis =>
                    $"the likelihood is flat in {NameOf(axis)}: the data does not determine it, and it has no standard error"
                ),
                .. Enumerable
                    .Range(0, axes.Count)
                    .Where(axis => axes[axis].IsAtBound(best.Point[axis]))
                    .Except(flat)
                    .Select(axis => $"{NameOf(axis)} is at its bound, and has no standard error"),
                .. curvature is null
                    ?
                    [
                        $"a model of more than {MostCoordinatesForErrors} parameters has standard errors only by the bootstrap",
                    ]
                    : Array.Empty<string>(),
            ],
        };
    }

    private static string? ColumnsOf(string path, ModelFit fit)
    {
        var parts = path.Split('.')[^1].Split(['[', ']'], StringSplitOptions.RemoveEmptyEntries);
        var names = fit
            .Model.IndicesOf(parts[0])
            .Zip(parts.Skip(1).Select(int.Parse), (axis, index) => axis switch
                {
                    Axis.Member => fit.Options.Basket?.Members[index],
                    Axis.Factor => fit.Options.Basket?.Factors[index],
                    _ => null,
                });
        return string.Join(", ", names.OfType<string>()) is not "" and var text ? text : null;
    }

    /// <summary>The numbers of the parameters' JSON that the search moves.</summary>
    private static List<Moved> Estimates(Likelihood likelihood, double[] point)
    {
        (string Path, double Value)[] At(int axis) =>
            [
                .. JsonNumbers.Of(
                    likelihood.ToModel(Arrays.Of(point.Length, i => point[i] + (i == axis ? Step : 0))).Describe()
                ),
            ];
        var numbers = At(-1);
        var nudged = Arrays.Of(point.Length, axis => At(axis).Map(number => number.Value));
        return
        [
            .. numbers
                .Select(
                    (number, i) =>
                        new Moved(number.Path, number.Value, nudged.Map(values => (values[i] - number.Value) / Step))
                )
                .Where(moved => moved.Owner >= 0),
        ];
    }

    private sealed record Moved(string Name, double Value, double[] Slopes)
    {
        /// <summary>A slot builds on earlier ones, so the last coordinate that moves it is its own. That decides whether it has an error.</summary>
        public int Owner { get; } = Array.FindLastIndex(Slopes, slope => Math.Abs(slope) > 1e-8 * Math.Abs(Value));
    }
}
