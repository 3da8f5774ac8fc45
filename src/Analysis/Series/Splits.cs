using System.Globalization;

namespace RegimeMonitor.Analysis.Series;

/// <summary>Recognises a move that has the size of a common share split.</summary>
internal static class Splits
{
    // The market moves on the day of a split too. What is allowed for that stays within these bounds.
    private const double LeastTolerance = 0.03;
    private const double MostTolerance = 0.08;

    private static readonly double[] Ratios = [1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50, 100];

    /// <summary>The split that would explain a log return, such as "4-for-1 split", or null if none would.</summary>
    /// <param name="logReturn">The move.</param>
    /// <param name="ordinaryMove">The size of the largest return that the market itself may have added.</param>
    public static string? Explaining(double logReturn, double ordinaryMove)
    {
        var nearest = Ratios.MinBy(DistanceTo);
        var tolerance = Math.Clamp(ordinaryMove, LeastTolerance, MostTolerance);
        return DistanceTo(nearest) < tolerance ? Name(nearest, isReverse: logReturn > 0) : null;

        double DistanceTo(double ratio) => Math.Abs(Math.Abs(logReturn) - Math.Log(ratio));
    }

    private static string Name(double ratio, bool isReverse)
    {
        // A ratio of 1.5 is spoken of as 3-for-2.
        var fewer = double.IsInteger(ratio) ? 1 : 2;
        var more = ratio * fewer;
        return isReverse
            ? string.Create(CultureInfo.InvariantCulture, $"{fewer}-for-{more} reverse split")
            : string.Create(CultureInfo.InvariantCulture, $"{more}-for-{fewer} split");
    }
}
