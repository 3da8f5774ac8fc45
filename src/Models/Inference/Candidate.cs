namespace RegimeMonitor.Models.Inference;

/// <summary>One of the nested models in a <see cref="Comparison"/>.</summary>
/// <param name="Name">What sets the model apart, such as <c>2 regimes, t, constant</c>.</param>
/// <param name="Fit">The model's fit.</param>
/// <param name="LjungBox">
/// A test of the residuals for each number of lags. A residual is the standardised error, averaged under the smoothed
/// probabilities of the regimes.
/// </param>
internal sealed record Candidate(string Name, ModelFit Fit, IReadOnlyDictionary<int, TestResult> LjungBox)
{
    private static readonly int[] LjungBoxLags = [1, 2, 4, 12];

    /// <summary>Fits the model that complete options describe, and tests its residuals.</summary>
    public static Candidate Of(Observation[] observations, FitOptions options)
    {
        var fit = ParameterSet.Fit(observations, options);
        var smoothed = fit.Parameters.Smooth(observations).OfType<Hindsight>();
        double[] residuals = [.. smoothed.Select(hindsight => hindsight.Residual)];
        var ljungBox = LjungBoxLags.ToDictionary(lags => lags, lags => FitTests.LjungBox(residuals, lags));
        return new Candidate(NameOf(options), fit, ljungBox);
    }

    private static string NameOf(FitOptions options)
    {
        var errors = Abilities.Text(options.Errors!.Value);
        var endogeneity = Abilities.Text(options.Endogeneity!.Value);
        return options.Regimes == 1 ? $"1 regime, {errors}" : $"{options.Regimes} regimes, {errors}, {endogeneity}";
    }
}
