using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace RegimeMonitor.Models.Backtesting;

internal enum Zone
{
    Green,
    Yellow,
    Red,
}

/// <summary>The Basel Committee's verdict on a year's VaR breaches. At 1%, yellow begins at 5 of 250 and red at 10.</summary>
internal sealed record TrafficLight(int Forecasts, int Breaches, Zone Zone)
{
    public const int Year = 250;

    private static readonly ConcurrentDictionary<(Zone Zone, int Forecasts, double Level), int> Known = [];

    public static TrafficLight Of(int forecasts, int breaches, double level) =>
        new(
            forecasts,
            breaches,
            breaches >= FewestIn(Zone.Red, forecasts, level) ? Zone.Red
                : breaches >= FewestIn(Zone.Yellow, forecasts, level) ? Zone.Yellow
                : Zone.Green
        );

    /// <summary>The count at which the binomial distribution reaches 95% for yellow, or 99.99% for red. No breach at all is always green.</summary>
    public static int FewestIn(Zone zone, int forecasts, double level) =>
        Known.GetOrAdd((zone, forecasts, level), static key =>
            Enumerable
                .Range(1, key.Forecasts + 1)
                .First(count => Binomial.CDF(key.Level, key.Forecasts, count) >= (key.Zone == Zone.Red ? 0.9999 : 0.95))
        );

    /// <summary>The breaches in the year that ends at each return.</summary>
    public static int[] Rolling(bool[] breaches)
    {
        var count = 0;
        return Arrays.Of(breaches.Length, t =>
            count += (breaches[t] ? 1 : 0) - (t >= Year && breaches[t - Year] ? 1 : 0)
        );
    }
}
