using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Reports;
using RegimeMonitor.Models;
using Spectre.Console;

namespace RegimeMonitor.Host.Terminal;

/// <summary>A fit, for people.</summary>
internal static class FitTable
{
    public static void Print(ModelFit fit, FitDocument document, double unitFactor)
    {
        var table = Screen.Table("Parameter", "Of", "Estimate", "Standard error");

        // Elements that share one estimate share a row.
        foreach (
            var same in fit.Estimates.GroupBy(estimate =>
                (estimate.Name.Split('.')[^1].Split('[')[0], estimate.Value, estimate.StandardError)
            )
        )
        {
            var (first, names) = (
                same.First(),
                same.Count() == 1 ? same.First().Name : $"{same.First().Name} and {same.Count() - 1} more"
            );
            table.AddText(
                names,
                first.Columns ?? "",
                $"{first.Value:G6}",
                first.StandardError?.ToString("G3", null) ?? "none"
            );
        }

        table.Columns[1].LeftAligned().Header = new Text(
            fit.Estimates.Any(estimate => estimate.Columns is not null) ? "Of" : ""
        );
        var (summary, state) = (document.Fit!, document.State!);
        Console.WriteLine(
            $"{document.Symbol}: {fit.Model.Family} model on {fit.Observations} {(fit.Model.SeriesCount == 1 ? "returns" : $"rows of {fit.Model.SeriesCount} series")} in {document.Unit}, {summary.From:yyyy-MM-dd} to {summary.Through:yyyy-MM-dd}"
        );
        Screen.Output.Write(table);
        MomentsTable.Print(fit.Parameters, summary.Moments!.Model, summary.Moments.Sample);
        if (fit.Profile is not null)
        {
            Console.WriteLine("The scales are those of a usual bar. The time-of-day profile is in the JSON.");
        }

        Console.WriteLine(
            $"Log-likelihood {fit.LogLikelihood:F3}, AIC {fit.Aic:F1}, BIC {fit.Bic:F1}, {(fit.Converged ? "converged" : "not converged")}. Version {document.Version}."
        );
        Console.WriteLine(
            !state.IsReady
                ? $"The last return has no figures: {state.Reason}."
                : $"After the last return: high volatility {state.High:0.0%}; next {state.Next.Level:0.##%} VaR "
                    + $"{Percent.Format(state.Next.ValueAtRisk / unitFactor)}, CTE {Percent.Format(state.Next.Cte / unitFactor)}{(state.Next.RiskPremium is { } premium ? $", risk premium {Percent.Format(premium / unitFactor)}" : "")}."
        );
    }
}
