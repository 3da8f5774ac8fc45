using RegimeMonitor.Analysis.Reports;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Backfills;

namespace RegimeMonitor.Host.Terminal;

/// <summary>Prints a line for each symbol of a backfill.</summary>
internal static class BackfillLines
{
    public static void Print(IEnumerable<BackfillResult> results)
    {
        foreach (var result in results.OrderBy(result => result.Symbol, StringComparer.Ordinal))
        {
            var reason = result.Reason is null ? "" : $" ({result.Reason.TrimEnd('.')})";
            Console.WriteLine($"{result.Symbol}: {Describe(result)}{reason}");
        }
    }

    private static string Describe(BackfillResult result)
    {
        if (result.Returns is not { } count)
        {
            return "no new history";
        }

        var returns = Plural.Of(count, "return");
        return result.Parameters switch
        {
            null => $"{returns}, {(result.Reason is null ? "published" : "warming")}",
            { State: { IsReady: true } state } => FormattableString.Invariant(
                $"{returns}, ready, high volatility {state.High:0%}, VaR {Percent.Format(state.Next.ValueAtRisk)}, CTE {Percent.Format(state.Next.Cte)}"
            ),
            _ => $"{returns}, ready",
        };
    }
}
