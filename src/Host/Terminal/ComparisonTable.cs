using RegimeMonitor.Analysis.Reports;
using RegimeMonitor.Models.Inference;
using Spectre.Console;

namespace RegimeMonitor.Host.Terminal;

/// <summary>Nested models and their tests, for people.</summary>
internal static class ComparisonTable
{
    public static void Print(Comparison comparison)
    {
        var (candidates, hasBootstrap) = (
            comparison.Candidates.ToList(),
            comparison.Tests.Any(test => test.BootstrapPValue is not null)
        );
        var table = Screen.Table(
            "Model",
            [
                "k",
                "Log-lik.",
                "AIC",
                "BIC",
                "Against",
                "LR",
                "df",
                "p",
                .. hasBootstrap ? ["Bootstrap p"] : Array.Empty<string>(),
                "Wald p",
            ]
        );
        foreach (var (index, candidate) in candidates.Index())
        {
            string[] own =
            [
                $"{index + 1}. {candidate.Name}",
                $"{candidate.Fit.FreeParameters}",
                $"{candidate.Fit.LogLikelihood:F3}",
                $"{candidate.Fit.Aic:F1}",
                $"{candidate.Fit.Bic:F1}",
            ];
            var tests = comparison
                .Tests.Where(test => test.Unrestricted == candidate)
                .Select(test =>
                    (string[])
                        [
                            $"{candidates.IndexOf(test.Restricted) + 1}",
                            $"{test.LikelihoodRatio.Statistic:F2}",
                            $"{test.LikelihoodRatio.DegreesOfFreedom}",
                            PValue.Format(test.LikelihoodRatio.PValue),
                            .. hasBootstrap ? [PValue.Format(test.BootstrapPValue)] : Array.Empty<string>(),
                            test.Wald is null ? "" : PValue.Format(test.Wald.PValue),
                        ]
                );
            foreach (var (line, test) in tests.DefaultIfEmpty([]).Index())
            {
                table.AddText([.. line == 0 ? own : own.Select(_ => ""), .. test]);
            }
        }

        Screen.Output.Write(table);
        var residuals = Screen.Table(
            "Ljung-Box Q (p)",
            [.. candidates[0].LjungBox.Keys.Select(lags => $"{lags} lag{(lags == 1 ? "" : "s")}")]
        );
        candidates.ForEach(candidate =>
            residuals.AddText([
                candidate.Name,
                .. candidate.LjungBox.Values.Select(test => $"{test.Statistic:F2} ({PValue.Format(test.PValue)})"),
            ])
        );
        Screen.Output.Write(residuals);
        Console.WriteLine(
            $"Lowest AIC: {candidates.MinBy(candidate => candidate.Fit.Aic)!.Name}. Lowest BIC: {candidates.MinBy(candidate => candidate.Fit.Bic)!.Name}."
        );
        if (comparison.Tests.Any(test => test.LikelihoodRatio.PValue is null))
        {
            Console.WriteLine(
                "Against one regime the ratio has no chi-squared distribution, so only --bootstrap gives it a p-value."
            );
        }
    }
}
