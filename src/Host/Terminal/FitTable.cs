using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Reports;
using RegimeMonitor.Models;
using Spectre.Console;

namespace RegimeMonitor.Host.Terminal;

/// <summary>Prints a fit for people.</summary>
internal static class FitTable
{
    /// <param name="fit">The fit.</param>
    /// <param name="document">The same fit with its summary, its moments and the state of the last return.</param>
    /// <param name="unitFactor">What turns a fraction into the document's unit.</param>
    public static void Print(ModelFit fit, FitDocument document, double unitFactor)
    {
        if (document is not { Fit: { Moments: { } moments } summary, State: { } lastState })
        {
            throw new ArgumentException("The document lacks its moments or its last state.", nameof(document));
        }

        Console.WriteLine(
            $"{document.Symbol}: {fit.Model.Family} model on {SampleSize(fit)} in {document.Unit}, "
                + $"{summary.From:yyyy-MM-dd} to {summary.Through:yyyy-MM-dd}"
        );
        Screen.Output.Write(Estimates(fit));
        MomentsTable.Print(fit.Parameters, moments.Model, moments.Sample);
        if (fit.Profile is not null)
        {
            Console.WriteLine("The scales are those of a usual bar. The time-of-day profile is in the JSON.");
        }

        var convergence = fit.Converged ? "converged" : "not converged";
        Console.WriteLine(
            $"Log-likelihood {fit.LogLikelihood:F3}, AIC {fit.Aic:F1}, BIC {fit.Bic:F1}, {convergence}. "
                + $"Version {document.Version}."
        );
        Console.WriteLine(Outlook(lastState, unitFactor));
    }

    private static string SampleSize(ModelFit fit) =>
        fit.Model.SeriesCount == 1
            ? Plural.Of(fit.Observations, "return")
            : $"{Plural.Of(fit.Observations, "row")} of {fit.Model.SeriesCount} series";

    private static Table Estimates(ModelFit fit)
    {
        var table = Screen.Table("Parameter", "Of", "Estimate", "Standard error");

        // The second column names the members and factors of a basket, and is blank for a single symbol.
        var namesColumns = fit.Estimates.Any(estimate => estimate.Columns is not null);
        table.Columns[1].LeftAligned();
        table.Columns[1].Header = new Text(namesColumns ? "Of" : "");

        foreach (var (names, estimate) in EstimateRow.Group(fit.Estimates))
        {
            var standardError = estimate.StandardError is null ? "none" : $"{estimate.StandardError:G3}";
            table.AddText(names, estimate.Columns ?? "", $"{estimate.Value:G6}", standardError);
        }

        return table;
    }

    private static string Outlook(RegimeState state, double unitFactor)
    {
        if (!state.IsReady)
        {
            return $"The last return has no figures: {state.Reason}.";
        }

        var next = state.Next;
        var risk = $"next {next.Level:0.##%} VaR {InPercent(next.ValueAtRisk)}, CTE {InPercent(next.Cte)}";
        if (next.RiskPremium is { } premium)
        {
            risk += $", risk premium {InPercent(premium)}";
        }

        return $"After the last return: high volatility {state.High:0.0%}; {risk}.";

        string InPercent(double figure) => Percent.Format(figure / unitFactor);
    }
}
