using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Horizons;
using RegimeMonitor.Models.Moments;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.Baselines;

/// <summary>The filter of a <see cref="HistoricalModel"/>, which is a moving window of returns.</summary>
/// <param name="recent">The window, newest first. The filter changes it in place.</param>
/// <param name="bandwidth">The scale of the t into which each return is spread, where a density is needed.</param>
internal sealed class HistoricalFilter(double[] recent, double bandwidth) : SingleRegimeFilter
{
    // The volatility is at least this share of the bandwidth, so that a window of equal returns can still be scored.
    private const double SmallestVolatility = 1e-6;

    // A tail that should hold a whole number of returns must not take in one more through rounding.
    private const double Rounding = 1e-9;

    private static readonly StudentErrors Kernel = new(nu: 4);

    public override double NextVolatility
    {
        get
        {
            var variance = SeriesMoments.Of(recent).Variance!.Value;
            return Math.Max(SmallestVolatility * bandwidth, Math.Sqrt(variance));
        }
    }

    public override double[] Save() => [.. recent];

    private protected override double Step(in Observation observation)
    {
        var value = observation.Return;
        var density = recent.Average(past => Kernel.Density((value - past) / bandwidth)) / bandwidth;
        recent.PushFront(value);
        return Math.Log(density);
    }

    /// <summary>
    /// Reads the risk figures from the returns themselves, with no kernel. At 1% of 250 the tail holds two and a half
    /// returns, so the VaR is the third worst, which counts half towards the CTE.
    /// </summary>
    private protected override TailRisk RiskAt(double level, Tail tail)
    {
        var worstFirst = tail == Tail.Lower ? recent.Order().ToArray() : recent.OrderDescending().ToArray();
        var inTail = level * worstFirst.Length;
        var beyondVar = (int)Math.Ceiling(inTail - Rounding) - 1;
        var valueAtRisk = worstFirst[beyondVar];
        var sumOfTail = worstFirst.AsSpan(0, beyondVar).Total() + (inTail - beyondVar) * valueAtRisk;
        return new TailRisk(valueAtRisk, sumOfTail / inTail);
    }

    private protected override void DescribeNext(Mixture next)
    {
        foreach (var past in recent)
        {
            next.Add(weight: 1.0 / recent.Length, past, bandwidth, Kernel);
        }
    }

    private protected override PathStart[] Starts() =>
        throw new NotSupportedException("A backtest forecasts one step.");

    private protected override void Load(ref SavedNumbers saved) => saved.Fill(recent);
}
