using System.Xml.Linq;

namespace RegimeMonitor.Analysis.Reports;

/// <summary>A chart of returns, with the VaR and CTE that were forecast for them and a dot on each breach.</summary>
internal static class RiskChart
{
    public static XElement Of(string caption, Func<int, string> dates, RiskPoint[] points)
    {
        double[] Values(Func<RiskPoint, double?> figure) =>
            Array.ConvertAll(points, point => figure(point) ?? double.NaN);

        return Chart.Of(
            caption,
            dates,
            new Plot("Return", Chart.Grey, Values(point => point.Return)),
            new Plot("VaR", Chart.Amber, Values(point => point.ValueAtRisk)),
            new Plot("CTE", Chart.Red, Values(point => point.Cte)),
            new Plot("VaR breach", Chart.Amber, Values(point => point.VarBreach), Stroke.Dots),
            new Plot("CTE breach", Chart.Red, Values(point => point.CteBreach), Stroke.Dots)
        );
    }
}
