using RegimeMonitor.Analysis.Reports;
using RegimeMonitor.Models;
using RegimeMonitor.Models.Inference;
using Spectre.Console;

namespace RegimeMonitor.Host.Terminal;

/// <summary>Prints nested models and their tests, for people.</summary>
internal sealed class ComparisonTable(Comparison comparison)
{
    private readonly List<Candidate> candidates = [.. comparison.Candidates];
    private readonly bool hasBootstrap = comparison.Tests.Any(test => test.BootstrapPValue is not null);

    public void Print()
    {
        Screen.Output.Write(ModelsAndTests());
        Screen.Output.Write(ResidualTests());

        var lowestAic = candidates.MinBy(candidate => candidate.Fit.Aic);
        var lowestBic = candidates.MinBy(candidate => candidate.Fit.Bic);
        Console.WriteLine($"Lowest AIC: {lowestAic?.Name}. Lowest BIC: {lowestBic?.Name}.");

        if (comparison.Tests.Any(test => test.LikelihoodRatio.PValue is null))
        {
            Console.WriteLine(
                "Against one regime the ratio has no chi-squared distribution, so only --bootstrap gives it a p-value."
            );
        }
    }

    /// <summary>A model has a row for each test against a simpler one. Its own figures are on the first.</summary>
    private Table ModelsAndTests()
    {
        var table = Screen.Table("Model", ["k", "Log-lik.", "AIC", "BIC", .. TestHeaders()]);
        foreach (var candidate in candidates)
        {
            var own = CellsOf(candidate);
            var blanks = Array.ConvertAll(own, _ => "");
            var tests = comparison.Tests.Where(test => test.Unrestricted == candidate).Select(CellsOf).ToList();

            table.AddText([.. own, .. tests.FirstOrDefault([])]);
            foreach (var test in tests.Skip(1))
            {
                table.AddText([.. blanks, .. test]);
            }
        }

        return table;
    }

    private string[] CellsOf(Candidate candidate) =>
        [
            $"{NumberOf(candidate)}. {candidate.Name}",
            $"{candidate.Fit.FreeParameters}",
            $"{candidate.Fit.LogLikelihood:F3}",
            $"{candidate.Fit.Aic:F1}",
            $"{candidate.Fit.Bic:F1}",
        ];

    private string[] TestHeaders() =>
        hasBootstrap ? ["Against", "LR", "df", "p", "Bootstrap p", "Wald p"] : ["Against", "LR", "df", "p", "Wald p"];

    private List<string> CellsOf(NestedTest test)
    {
        var ratio = test.LikelihoodRatio;
        List<string> cells =
        [
            $"{NumberOf(test.Restricted)}",
            $"{ratio.Statistic:F2}",
            $"{ratio.DegreesOfFreedom}",
            PValue.Format(ratio.PValue),
        ];
        if (hasBootstrap)
        {
            cells.Add(PValue.Format(test.BootstrapPValue));
        }

        cells.Add(test.Wald is null ? "" : PValue.Format(test.Wald.PValue));
        return cells;
    }

    private int NumberOf(Candidate candidate) => candidates.IndexOf(candidate) + 1;

    private Table ResidualTests()
    {
        var headers = candidates[0].LjungBox.Keys.Select(lags => Plural.Of(lags, "lag"));
        var table = Screen.Table("Ljung-Box Q (p)", [.. headers]);
        foreach (var candidate in candidates)
        {
            var cells = candidate.LjungBox.Values.Select(test => $"{test.Statistic:F2} ({PValue.Format(test.PValue)})");
            table.AddText([candidate.Name, .. cells]);
        }

        return table;
    }
}
