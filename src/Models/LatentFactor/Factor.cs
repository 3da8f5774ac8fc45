using MathNet.Numerics.Distributions;
using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.LatentFactor;

/// <summary>
/// The latent factor: the autoregression w′ = αw + shock, whose shocks are standard normal. The regime is 0 while the
/// factor is below the threshold τ, and 1 otherwise.
/// </summary>
internal sealed record Factor
{
    public const string NoStationaryState = "with alpha = 1 the regimes have no stationary distribution";

    // A uniform number can be exactly 0, which has no normal quantile.
    private const double SmallestRank = 1e-300;

    /// <exception cref="ModelException">A parameter is out of range.</exception>
    public Factor(double alpha, double tau)
    {
        Alpha = alpha;
        Tau = tau;
        ModelException.Unless(alpha is > -1 and <= 1, "'alpha' must be above -1 and at most 1");
        ModelException.Unless(
            HasUnitRoot ? Math.Abs(tau) <= 1e4 : Math.Abs(StandardThreshold) <= 6,
            "'tau' must be within 6 standard deviations of the factor, or one regime never occurs"
        );
    }

    public double Alpha { get; }

    public double Tau { get; }

    /// <summary>Whether the factor is a random walk, whose variance grows with every return.</summary>
    public bool HasUnitRoot => Alpha == 1;

    /// <summary>τ in standard deviations of the factor at the first return.</summary>
    public double StandardThreshold => Tau / DeviationAt(1);

    /// <summary>The chance of each regime at the first return. It is stationary unless there is a unit root.</summary>
    public double[] Start => [Gauss.Cdf(StandardThreshold), Gauss.Cdf(-StandardThreshold)];

    /// <summary>E[w; w ≥ τ] at the first return. Since w has mean zero, E[w; w &lt; τ] is its negative.</summary>
    public double StartMomentHigh => DeviationAt(1) * Gauss.Density(StandardThreshold);

    /// <summary>Makes a stationary factor whose threshold is given in its own standard deviations.</summary>
    public static Factor Standardised(double alpha, double standardThreshold) =>
        new(alpha, standardThreshold / Math.Sqrt(1 - alpha * alpha));

    /// <summary>Gives 1 for the low regime, and −1 for the high one, which is the low one's mirror image.</summary>
    public static int SideOf(int regime) => 1 - 2 * regime;

    /// <summary>Gives V, the variance of the factor before any return is known. Steps are counted from 1.</summary>
    public double VarianceAt(double step) => HasUnitRoot ? step : 1 / ((1 - Alpha) * (1 + Alpha));

    /// <summary>Describes how the factor moves on from a regime after the return at <paramref name="step"/>.</summary>
    public FactorTransition TransitionAt(double step, int from, double shockVariance) =>
        new(from, Alpha, Tau, VarianceAt(step), shockVariance);

    public int RegimeOf(double factor) => factor >= Tau ? 1 : 0;

    public double DrawFirst(Random random) => Normal.Sample(random, mean: 0, DeviationAt(1));

    /// <summary>Draws the next regime of the Markov chain that the filter assumes.</summary>
    public int DrawRegime(Random random, int regime, double step, double shockMean, double shockVariance)
    {
        var factor = DrawWithin(random, regime, step);
        return RegimeOf(Advance(random, factor, shockMean, shockVariance));
    }

    /// <summary>
    /// Draws the factor that follows the one at <paramref name="step"/>. A Markov draw remembers only which side of the
    /// threshold that one was on, as the filter does.
    /// </summary>
    public double DrawNext(
        Random random,
        double factor,
        double step,
        double shockMean,
        double shockVariance,
        bool markov
    )
    {
        var remembered = markov ? DrawWithin(random, RegimeOf(factor), step) : factor;
        return Advance(random, remembered, shockMean, shockVariance);
    }

    private double DeviationAt(double step) => Math.Sqrt(VarianceAt(step));

    /// <summary>Draws from N(0, V) cut to one regime's side of the threshold, by inverting Φ.</summary>
    private double DrawWithin(Random random, int regime, double step)
    {
        var side = SideOf(regime);
        var deviation = DeviationAt(step);
        var chanceOfRegime = Gauss.Cdf(side * Tau / deviation);
        var rank = Math.Max(SmallestRank, random.NextDouble() * chanceOfRegime);
        return side * deviation * Gauss.Quantile(rank);
    }

    private double Advance(Random random, double factor, double shockMean, double shockVariance) =>
        Alpha * factor + Normal.Sample(random, shockMean, Math.Sqrt(shockVariance));
}
