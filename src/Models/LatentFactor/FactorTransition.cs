using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.LatentFactor;

/// <summary>One step of the factor, w′ = αw + shock, from a given regime. docs/mathematics.md derives it.</summary>
/// <remarks>
/// The factor w is N(0, V) cut at τ, and the shock has mean m and variance q. With S² = α²V + q, the variables X = w/√V
/// and Y = (w′ − m)/S are standard normal with correlation r = α√V/S. So each transition is a quadrant of Φ₂ at
/// a = τ/√V and b = (τ − m)/S. Mirroring the factor turns the high regime into the low one, so the formulas are written
/// for the low regime, in which X &lt; a, and staying means Y &lt; b.
/// </remarks>
internal sealed class FactorTransition
{
    // Below this the quadrants have too few correct digits to be divided by the regime's probability.
    private const double LowestA = -6.4;

    private readonly double tau;

    // This is −1 where the factor is mirrored, and 1 where it is not.
    private readonly double side;

    // These are a, the regime's probability Φ(a), S, r and √(1 − r²).
    private readonly double a;
    private readonly double mass;
    private readonly double spread;
    private readonly double r;
    private readonly double residual;

    // This is added to the shock's mean, to make up for raising a to its lowest value.
    private readonly double offset;

    private readonly BivariateNormal pair;

    /// <param name="from">The regime that the factor is in.</param>
    /// <param name="alpha">The autoregressive coefficient α.</param>
    /// <param name="tau">The threshold τ.</param>
    /// <param name="priorVariance">V, the factor's variance before the cut.</param>
    /// <param name="shockVariance">q, the shock's variance once the return is known.</param>
    public FactorTransition(int from, double alpha, double tau, double priorVariance, double shockVariance)
    {
        this.tau = tau;
        side = Factor.SideOf(from);
        ShockVariance = shockVariance;

        // Only a unit root's first steps have a regime rarer than the lowest a allows. Such a regime is treated as the
        // same cut of a prior whose mean lies nearer to the threshold.
        var priorDeviation = Math.Sqrt(priorVariance);
        var exactA = side * tau / priorDeviation;
        a = Math.Max(exactA, LowestA);
        offset = alpha * side * (exactA - a) * priorDeviation;
        mass = Gauss.Cdf(a);

        spread = Math.Sqrt(alpha * alpha * priorVariance + shockVariance);
        r = spread == 0 ? 0 : alpha * priorDeviation / spread;
        residual = spread == 0 ? 1 : Math.Sqrt(shockVariance) / spread;
        pair = new BivariateNormal(r, residual);
    }

    public double ShockVariance { get; }

    /// <summary>Whether the regime is so rare that its transitions are approximate.</summary>
    public bool IsRemote => offset != 0;

    /// <summary>Says where the factor goes when its shock has this mean.</summary>
    public FactorMove Given(double shockMean)
    {
        var m = shockMean + offset;
        if (spread == 0)
        {
            // With α = 0 and |ρ| = 1, the next factor is exactly m.
            return m < tau
                ? new FactorMove(ToLow: 1, ToHigh: 0, MomentLow: m, MomentHigh: 0)
                : new FactorMove(ToLow: 0, ToHigh: 1, MomentLow: 0, MomentHigh: m);
        }

        var b = side * (tau - m) / spread;
        var (stay, leave) = pair.Split(a, b);

        // The partial mean of Y over a quadrant has one term for each of its edges, Y = b and X = a.
        var edgeAtB = Gauss.Density(b) * ChanceAlongEdge(a - r * b);
        var edgeAtA = r * Gauss.Density(a);
        var partialYStay = -edgeAtB - edgeAtA * ChanceAlongEdge(b - r * a);
        var partialYLeave = edgeAtB - edgeAtA * ChanceAlongEdge(r * a - b);

        // The next factor is m + S·Y, mirrored back.
        var momentStay = (m * stay + side * spread * partialYStay) / mass;
        var momentLeave = (m * leave + side * spread * partialYLeave) / mass;

        var total = stay + leave;
        return side > 0
            ? new FactorMove(ToLow: stay / total, ToHigh: leave / total, momentStay, momentLeave)
            : new FactorMove(ToLow: leave / total, ToHigh: stay / total, momentLeave, momentStay);
    }

    /// <summary>
    /// Gives the chance of leaving the regime, with its slopes in a, b and r as they are before mirroring. The shock's
    /// variance must be positive, which needs |ρ| below 1.
    /// </summary>
    public SwitchSlopes SlopesGiven(double shockMean)
    {
        var b = side * (tau - shockMean - offset) / spread;
        var leave = pair.Split(a, b).Above / mass;
        var aGivenB = (a - r * b) / residual;
        var densityAtB = Gauss.Density(b) / mass;
        return new SwitchSlopes(
            leave,
            InA: side * Gauss.Density(a) / mass * (ChanceAlongEdge(r * a - b) - leave),
            InB: -side * densityAtB * Gauss.Cdf(aGivenB),
            InR: -densityAtB * Gauss.Density(aGivenB) / residual
        );
    }

    /// <summary>
    /// Gives Φ(gap/√(1 − r²)): with one variable held on an edge of a quadrant, the chance that the other is less than
    /// the gap above its mean there. It becomes a step when |r| is 1.
    /// </summary>
    private double ChanceAlongEdge(double gap) => gap == 0 ? 0.5 : Gauss.Cdf(gap / residual);
}
