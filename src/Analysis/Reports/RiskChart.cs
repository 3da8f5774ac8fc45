using System.Xml.Linq;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Reports;

/// <summary>Returns, with the VaR and CTE that were forecast for them.</summary>
internal static class RiskChart
{
    public static XElement Of(string caption, Func<int, string> dates, (double Return, TailRisk? Risk)[] returns)
    {
        double[] Each(Func<double, TailRisk, double?> value) =>
            Array.ConvertAll(returns, one => (one.Risk is { } risk ? value(one.Return, risk) : null) ?? double.NaN);
        return Chart.Of(
            caption,
            dates,
            new Plot("Return", Chart.Grey, Array.ConvertAll(returns, one => one.Return)),
            new Plot("VaR", Chart.Amber, Each((_, risk) => risk.ValueAtRisk)),
            new Plot("CTE", Chart.Red, Each((_, risk) => risk.ConditionalTailExpectation)),
            new Plot(
                "VaR breach",
                Chart.Amber,
                Each((value, risk) => value < risk.ValueAtRisk ? value : null),
                Stroke.Dots
            ),
            new Plot(
                "CTE breach",
                Chart.Red,
                Each((value, risk) => value < risk.ConditionalTailExpectation ? value : null),
                Stroke.Dots
            )
        );
    }
}
