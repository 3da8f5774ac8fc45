using System.Globalization;

namespace RegimeMonitor.Analysis.Reports;

internal static class Percent
{
    // Below a tenth of a percent, two decimals would leave one significant digit at most.
    private const double SmallMove = 0.001;

    /// <summary>A return for people, with more decimals for the small moves of a short bar.</summary>
    public static string Format(double fraction)
    {
        var isSmall = fraction != 0 && Math.Abs(fraction) < SmallMove;
        return fraction.ToString(isSmall ? "0.0000%" : "0.00%", CultureInfo.InvariantCulture);
    }
}
