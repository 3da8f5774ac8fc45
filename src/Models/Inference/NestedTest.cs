namespace RegimeMonitor.Models.Inference;

/// <summary>The tests of a model against one that is a step richer.</summary>
/// <param name="Restricted">The simpler model, which is the null hypothesis.</param>
/// <param name="Unrestricted">The richer model, which is the alternative.</param>
/// <param name="LikelihoodRatio">
/// The test of twice the gain in log-likelihood. Against a model of one regime it has no p-value.
/// </param>
/// <param name="Wald">Wald's test, if the models differ in ρ and that has a standard error.</param>
internal sealed record NestedTest(
    Candidate Restricted,
    Candidate Unrestricted,
    TestResult LikelihoodRatio,
    TestResult? Wald
)
{
    // In simulations, the test of ρ rejects a true null too often where there are fewer returns than this for each
    // parameter, or ρ has a wider error than this. docs/papers.md has the figures.
    private const int FewestReturnsPerParameter = 150;
    private const double WidestErrorOfRho = 0.3;

    /// <summary>Why the χ² p-values cannot be trusted, or null if nothing speaks against them.</summary>
    public string? Caution { get; private init; }

    /// <summary>
    /// The share of samples from the restricted fit whose likelihood ratio is at least as large. The real series counts
    /// as one of the samples.
    /// </summary>
    public double? BootstrapPValue { get; init; }

    /// <summary>How many of the bootstrap's samples could be fitted.</summary>
    public int? BootstrapSamples { get; init; }

    public static NestedTest Of(Candidate simpler, Candidate richer, Extension extension)
    {
        var extraParameters = Math.Max(1, richer.Fit.FreeParameters - simpler.Fit.FreeParameters);
        var ratio = TestResult.ChiSquared(Ratio(simpler.Fit, richer.Fit), extraParameters);
        if (extension == Extension.Regimes)
        {
            // With one regime the transitions are not identified, so the ratio has no χ² distribution.
            ratio = ratio with { PValue = null };
        }

        if (extension != Extension.Endogeneity)
        {
            return new NestedTest(simpler, richer, ratio, Wald: null);
        }

        return new NestedTest(simpler, richer, ratio, TestEndogeneity(richer.Fit)) { Caution = CautionFor(richer.Fit) };
    }

    /// <summary>Adds a p-value from fitting both models to samples that are drawn from the restricted one.</summary>
    public NestedTest With(Bootstrap bootstrap, Observation[] observations)
    {
        var ratios = bootstrap.Run(Restricted.Fit, observations, RatioIn);
        var asLarge = ratios.Count(ratio => ratio >= LikelihoodRatio.Statistic);
        return this with { BootstrapPValue = (1.0 + asLarge) / (1 + ratios.Count), BootstrapSamples = ratios.Count };
    }

    /// <summary>Twice the gain in log-likelihood. A richer fit that ended a little lower counts as no gain.</summary>
    private static double Ratio(ModelFit simpler, ModelFit richer) =>
        Math.Max(0, 2 * (richer.LogLikelihood - simpler.LogLikelihood));

    /// <summary>Tests a constant ρ against none, and a ρ for each regime against a constant one.</summary>
    private static TestResult? TestEndogeneity(ModelFit richer) =>
        richer.Options.Endogeneity == Endogeneity.Constant
            ? FitTests.NoEndogeneity(richer)
            : FitTests.ConstantEndogeneity(richer);

    /// <summary>Only the returns at which the regime changes tell of ρ, so χ² needs a long sample.</summary>
    private static string? CautionFor(ModelFit richer)
    {
        var needed = FewestReturnsPerParameter * (richer.FreeParameters - (richer.Profile?.Count ?? 0));
        if (richer.Observations < needed)
        {
            return $"the test needs about {needed} returns, and there are {richer.Observations}";
        }

        var isWellDetermined = FitTests.Correlations(richer).All(rho => rho.StandardError <= WidestErrorOfRho);
        return isWellDetermined ? null : "a rho is at its bound, or the data hardly determines it";
    }

    private double RatioIn(Observation[] sample)
    {
        var restricted = ModelFamilies.Fit(sample, Restricted.Fit.Options with { Diagnose = false });
        var unrestricted = ModelFamilies.Fit(sample, Unrestricted.Fit.Options with { Diagnose = false });
        return Ratio(restricted, unrestricted);
    }
}
