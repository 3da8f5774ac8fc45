using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace RegimeMonitor.Models.Backtesting;

/// <summary>
/// The Basel Committee's verdict on a year's VaR breaches. At a level of 1%, yellow begins at 5 breaches in 250
/// forecasts, and red at 10.
/// </summary>
internal sealed record TrafficLight(int Forecasts, int Breaches, Zone Zone)
{
    /// <summary>How many forecasts the Committee counts as a year.</summary>
    public const int Year = 250;

    // A zone begins at the count of breaches at which a correct model's binomial distribution reaches this.
    private const double YellowProbability = 0.95;
    private const double RedProbability = 0.9999;

    // A monitor asks for the same few boundaries at every return.
    private static readonly ConcurrentDictionary<Boundary, int> FewestByBoundary = [];

    public static TrafficLight Of(int forecasts, int breaches, double level) =>
        new(forecasts, breaches, ZoneOf(forecasts, breaches, level));

    /// <summary>Gives the count of breaches at which yellow or red begins. No breach at all is always green.</summary>
    public static int FewestIn(Zone zone, int forecasts, double level) =>
        FewestByBoundary.GetOrAdd(new Boundary(zone, forecasts, level), FindFewest);

    /// <summary>Counts the breaches in the year that ends at each return.</summary>
    public static int[] Rolling(bool[] breaches)
    {
        var counts = new int[breaches.Length];
        var count = 0;
        for (var t = 0; t < breaches.Length; t++)
        {
            if (breaches[t])
            {
                count++;
            }

            if (t >= Year && breaches[t - Year])
            {
                count--;
            }

            counts[t] = count;
        }

        return counts;
    }

    private static Zone ZoneOf(int forecasts, int breaches, double level)
    {
        if (breaches >= FewestIn(Zone.Red, forecasts, level))
        {
            return Zone.Red;
        }

        return breaches >= FewestIn(Zone.Yellow, forecasts, level) ? Zone.Yellow : Zone.Green;
    }

    private static int FindFewest(Boundary boundary)
    {
        var probability = boundary.Zone == Zone.Red ? RedProbability : YellowProbability;
        var counts = Enumerable.Range(1, boundary.Forecasts + 1);
        return counts.First(count => Binomial.CDF(boundary.Level, boundary.Forecasts, count) >= probability);
    }

    private readonly record struct Boundary(Zone Zone, int Forecasts, double Level);
}
