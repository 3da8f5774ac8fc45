using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.LatentFactor;

/// <summary>Where the factor goes from one regime: P(next regime), and E[next factor; next regime].</summary>
internal readonly record struct FactorMove(double ToLow, double ToHigh, double MomentLow, double MomentHigh);

/// <summary>The chance of leaving a regime, and its derivatives in the closed form's a, b and r.</summary>
internal readonly record struct SwitchSlopes(double Probability, double InA, double InB, double InR);

/// <summary>
/// One step of the factor, w' = αw + shock, where w is N(0, V) cut at τ. X = w/√V and Y = (w' − shock mean)/S are
/// standard normals with correlation r, so each transition is a quadrant of Φ₂ at (a, b). See docs/mathematics.md.
/// </summary>
internal sealed class FactorTransition
{
    // Below this the quadrants have too few correct digits to be divided by the regime's probability.
    private const double LowestA = -6.4;

    private readonly double tau;
    private readonly double a;
    private readonly double residual;
    private readonly BivariateNormal pair;

    // Mirroring the factor turns the high regime into the low one, so one set of formulas serves both.
    private readonly double side;
    private readonly double mass;
    private readonly double offset;

    public FactorTransition(int from, double alpha, double tau, double priorVariance, double shockVariance)
    {
        this.tau = tau;
        side = from == 0 ? 1 : -1;
        ShockVariance = shockVariance;

        // Only a unit root's first steps have so rare a regime. It is treated as the same cut of a prior that lies nearer.
        var exact = side * tau / Math.Sqrt(priorVariance);
        a = Math.Max(exact, LowestA);
        offset = alpha * side * (exact - a) * Math.Sqrt(priorVariance);
        mass = Gauss.Cdf(a);
        Spread = Math.Sqrt(alpha * alpha * priorVariance + shockVariance);
        Correlation = Spread == 0 ? 0 : alpha * Math.Sqrt(priorVariance) / Spread;
        residual = Spread == 0 ? 1 : Math.Sqrt(shockVariance) / Spread;
        pair = new BivariateNormal(Correlation, residual);
    }

    /// <summary>S, the standard deviation of the next factor before the cut.</summary>
    public double Spread { get; }

    /// <summary>r.</summary>
    public double Correlation { get; }

    public double ShockVariance { get; }

    /// <summary>Whether the regime is so rare that its transitions are approximate.</summary>
    public bool IsRemote => offset != 0;

    public FactorMove Given(double shockMean)
    {
        shockMean += offset;
        if (Spread == 0)
        {
            return shockMean < tau ? new FactorMove(1, 0, shockMean, 0) : new FactorMove(0, 1, 0, shockMean);
        }

        var b = side * (tau - shockMean) / Spread;
        var (stay, leave) = pair.Split(a, b);
        var alongB = Gauss.Density(b) * Beyond(a - Correlation * b);
        var alongA = Correlation * Gauss.Density(a);
        var momentStay = (shockMean * stay + side * Spread * (-alongB - alongA * Beyond(b - Correlation * a))) / mass;
        var momentLeave = (shockMean * leave + side * Spread * (alongB - alongA * Beyond(Correlation * a - b))) / mass;
        var total = stay + leave;
        return side > 0
            ? new FactorMove(stay / total, leave / total, momentStay, momentLeave)
            : new FactorMove(leave / total, stay / total, momentLeave, momentStay);
    }

    /// <summary>Needs |ρ| below 1.</summary>
    public SwitchSlopes SlopesGiven(double shockMean)
    {
        var b = side * (tau - shockMean - offset) / Spread;
        var leave = pair.Split(a, b).Above / mass;
        var gap = (a - Correlation * b) / residual;
        var edge = Gauss.Density(b) / mass;
        return new SwitchSlopes(
            leave,
            InA: side * Gauss.Density(a) / mass * (Beyond(Correlation * a - b) - leave),
            InB: -side * edge * Gauss.Cdf(gap),
            InR: -edge * Gauss.Density(gap) / residual
        );
    }

    /// <summary>Φ(gap/√(1 − r²)), which becomes a step when |r| is 1.</summary>
    private double Beyond(double gap) => gap == 0 ? 0.5 : Gauss.Cdf(gap / residual);
}
