using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Series;

/// <summary>The rules for a wrong price that has closed a bar, and so has spoilt two returns.</summary>
internal static class BadPrints
{
    // A return beyond this many forecast volatilities is suspect.
    private const double SuspectVolatilities = 10;

    // The next return heals it if the two together leave no more than this share of it.
    private const double Remainder = 0.1;

    public static bool IsSuspect(double value, double forecastVolatility) =>
        Math.Abs(value) > SuspectVolatilities * forecastVolatility;

    public static bool TakesBack(double suspect, double next) =>
        Math.Abs(suspect + next) <= Remainder * Math.Abs(suspect);

    /// <summary>The one return that there would have been without the price between. It has no range.</summary>
    public static Observation Merge(in Observation first, in Observation second) =>
        new(second.Time, first.Return + second.Return)
        {
            Members = Sum(first.Members, second.Members),
            Factors = Sum(first.Factors, second.Factors),
        };

    private static double[] Sum(double[] first, double[] second) => [.. first.Zip(second, SumOfKnown)];

    private static double SumOfKnown(double first, double second)
    {
        if (double.IsNaN(first))
        {
            return second;
        }

        return double.IsNaN(second) ? first : first + second;
    }
}
