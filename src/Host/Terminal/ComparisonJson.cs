using RegimeMonitor.Models.Inference;

namespace RegimeMonitor.Host.Terminal;

/// <summary>Prints nested models and their tests, for programs.</summary>
internal static class ComparisonJson
{
    public static void Print(Comparison comparison, string symbol, string unit)
    {
        var document = new
        {
            Symbol = symbol,
            Unit = unit,
            Models = comparison.Candidates.Select(Describe),
            Tests = comparison.Tests.Select(Describe),
        };
        JsonLines.PrintValues([document]);
    }

    private static object Describe(Candidate candidate)
    {
        var fit = candidate.Fit;
        var ljungBox = candidate.LjungBox.Select(test => new
        {
            Lags = test.Key,
            test.Value.Statistic,
            test.Value.PValue,
        });
        return new
        {
            candidate.Name,
            fit.Options.Regimes,
            fit.Options.Errors,
            fit.Options.Endogeneity,
            fit.Observations,
            fit.FreeParameters,
            fit.LogLikelihood,
            fit.Aic,
            fit.Bic,
            fit.Converged,
            LjungBox = ljungBox,
            Parameters = fit.Parameters.ToJson(),
        };
    }

    private static object Describe(NestedTest test) =>
        new
        {
            Restricted = test.Restricted.Name,
            Unrestricted = test.Unrestricted.Name,
            LikelihoodRatio = test.LikelihoodRatio.Statistic,
            test.LikelihoodRatio.DegreesOfFreedom,
            test.LikelihoodRatio.PValue,
            test.BootstrapPValue,
            test.BootstrapSamples,
            test.Wald,
            test.Caution,
        };
}
