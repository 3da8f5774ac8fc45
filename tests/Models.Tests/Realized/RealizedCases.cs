using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using RegimeMonitor.Models.Blend;
using RegimeMonitor.Models.Realized;

namespace RegimeMonitor.Models.Tests;

/// <summary>A realized model, and a market whose ranges come from its ticks and from no model.</summary>
internal static class RealizedCases
{
    public const int TicksInBar = 120;

    public static BlendModel Parts { get; } = ((RealizedModel)Zoo.All["realized"].Model).Parts;

    /// <summary>
    /// Bars of a random walk whose volatility wanders, and rises after a fall. A seed gives the same returns whatever
    /// the number of ticks that are seen.
    /// </summary>
    /// <param name="count">How many bars.</param>
    /// <param name="seed">Picks the walk.</param>
    /// <param name="ticksSeenIn">For each bar, how many of its ticks are seen. With none, it has no range.</param>
    public static Observation[] Bars(int count, int seed, Func<int, int> ticksSeenIn)
    {
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        var bars = new Observation[count];
        var factor = 0.0;
        for (var t = 0; t < count; t++)
        {
            var path = new double[TicksInBar + 1];
            for (var tick = 1; tick <= TicksInBar; tick++)
            {
                path[tick] = path[tick - 1] + Normal.Sample(random, mean: 0, stddev: 1 / Math.Sqrt(TicksInBar));
            }

            var volatility = 0.009 * Math.Exp(0.12 * factor);
            bars[t] = new Observation
            {
                Return = volatility * path[^1],
                Range = volatility * RangeOf(path, ticksSeenIn(t)),
            };
            factor = 0.975 * factor - 0.5 * path[^1] + Normal.Sample(random, mean: 0, stddev: Math.Sqrt(0.75));
        }

        return bars;
    }

    /// <summary>The VaR at 1% that the model had forecast for each bar.</summary>
    public static double[] ValuesAtRisk(this RegimeModel model, Observation[] bars)
    {
        var filter = model.CreateFilter();
        return Array.ConvertAll(bars, bar =>
        {
            var valueAtRisk = filter.ForecastTailRisk().ValueAtRisk;
            filter.Update(bar);
            return valueAtRisk;
        });
    }

    private static double? RangeOf(double[] path, int ticksSeen)
    {
        if (ticksSeen == 0)
        {
            return null;
        }

        var seen = path.Where((_, tick) => tick % (TicksInBar / ticksSeen) == 0).ToList();
        return seen.Max() - seen.Min();
    }
}
