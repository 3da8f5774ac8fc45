using MathNet.Numerics.Distributions;
using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.LatentFactor;

/// <summary>The autoregression w′ = αw + shock, whose side of the threshold τ is the regime.</summary>
internal sealed record Factor
{
    public const string NoStationaryState = "with alpha = 1 the regimes have no stationary distribution";

    public Factor(double alpha, double tau)
    {
        (Alpha, Tau) = (alpha, tau);
        ModelException.Unless(alpha is > -1 and <= 1, "'alpha' must be above -1 and at most 1");
        ModelException.Unless(
            HasUnitRoot ? Math.Abs(tau) <= 1e4 : Math.Abs(StandardThreshold) <= 6,
            "'tau' must be within 6 standard deviations of the factor, or one regime never occurs"
        );
    }

    public double Alpha { get; }

    public double Tau { get; }

    public bool HasUnitRoot => Alpha == 1;

    /// <summary>τ in standard deviations of the first factor.</summary>
    public double StandardThreshold => Tau / Math.Sqrt(VarianceAt(1));

    /// <summary>The chance of each regime at the first return, which is stationary unless there is a unit root.</summary>
    public double[] Start => [Gauss.Cdf(StandardThreshold), Gauss.Cdf(-StandardThreshold)];

    public static Factor Standardised(double alpha, double standardThreshold) =>
        new(alpha, standardThreshold / Math.Sqrt(1 - alpha * alpha));

    /// <summary>V at a return, counted from 1.</summary>
    public double VarianceAt(double step) => HasUnitRoot ? step : 1 / ((1 - Alpha) * (1 + Alpha));

    public FactorTransition TransitionAt(double step, int from, double shockVariance) =>
        new(from, Alpha, Tau, VarianceAt(step), shockVariance);

    public int RegimeOf(double factor) => factor >= Tau ? 1 : 0;

    public double DrawFirst(Random random) => Normal.Sample(random, 0, Math.Sqrt(VarianceAt(1)));

    /// <summary>The next regime of the chain that the filter assumes.</summary>
    public int DrawRegime(Random random, int regime, double step, double shockMean, double shockVariance) =>
        RegimeOf(DrawNext(random, Tau + regime - 0.5, step, shockMean, shockVariance, markov: true));

    /// <summary>The factor after the one at <paramref name="step"/>. A Markov draw keeps only its side of the threshold, as the filter does.</summary>
    public double DrawNext(
        Random random,
        double factor,
        double step,
        double shockMean,
        double shockVariance,
        bool markov
    )
    {
        var (side, deviation) = (1 - 2 * RegimeOf(factor), Math.Sqrt(VarianceAt(step)));
        var start = markov
            ? side
                * deviation
                * Gauss.Quantile(Math.Max(1e-300, random.NextDouble() * Gauss.Cdf(side * Tau / deviation)))
            : factor;
        return Alpha * start + Normal.Sample(random, shockMean, Math.Sqrt(shockVariance));
    }
}
