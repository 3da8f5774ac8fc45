using System.Globalization;

namespace RegimeMonitor.Analysis.Reports;

internal static class Percent
{
    /// <summary>A return for people, with more decimals for the small moves of a short bar.</summary>
    public static string Format(double fraction) =>
        fraction.ToString(Math.Abs(fraction) is > 0 and < 0.001 ? "0.0000%" : "0.00%", CultureInfo.InvariantCulture);
}
