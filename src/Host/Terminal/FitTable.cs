using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Messages;
using Spectre.Console;

namespace RegimeMonitor.Host.Terminal;

/// <summary>A fit, for people.</summary>
internal static class FitTable
{
    public static void Print(ModelFit fit, FitDocument document, double unitFactor)
    {
        var table = Screen.Table("Parameter", "Estimate", "Standard error");
        foreach (var estimate in fit.Estimates)
        {
            table.AddRow(new Text(estimate.Regime is { } regime ? $"{estimate.Name}[{regime}]" : estimate.Name), new Text($"{estimate.Value:G6}"), new Text($"{estimate.StandardError?.ToString("G3", null) ?? "none"}"));
        }

        var (summary, state) = (document.Fit!, document.State!);
        Console.WriteLine($"{document.Symbol}: {fit.Model.Family} model on {fit.Observations} returns in {document.Unit}, {summary.From:yyyy-MM-dd} to {summary.Through:yyyy-MM-dd}");
        Screen.Output.Write(table);
        if (fit.Profile is not null)
        {
            Console.WriteLine("The scales are those of a usual bar. The time-of-day profile is in the JSON.");
        }

        Console.WriteLine($"Log-likelihood {fit.LogLikelihood:F3}, AIC {fit.Aic:F1}, BIC {fit.Bic:F1}, {(fit.Converged ? "converged" : "not converged")}. Version {document.Version}.");
        Console.WriteLine($"After the last return: high volatility {state.High:0.0%}; next {state.Next!.Level:0.##%} VaR "
            + $"{Percent.Format(state.Next.ValueAtRisk / unitFactor)}, CTE {Percent.Format(state.Next.Cte / unitFactor)}.");
    }
}
