using RegimeMonitor.Models.Chains;

namespace RegimeMonitor.Models.NState;

/// <summary>
/// How the n-state model chooses a regime: it is the number of hurdles that pass in a row. Hurdle k passes if
/// γ[from][k] + δ[k]·z + η ≥ 0, where z are the covariates, and η is standard normal with correlation ρ[k] to the
/// return's error e. Given e the hurdles are independent, so the chance of a regime is a product of normal
/// probabilities (Hwu, Kim and Piger, equation 15).
/// </summary>
/// <param name="gamma">γ, by the regime before and the hurdle. At +∞ the hurdle always passes, and at −∞ never.</param>
/// <param name="delta">δ, by hurdle and factor.</param>
/// <param name="rho">ρ, by hurdle.</param>
internal sealed class Hurdles(Real[][] gamma, Real[][] delta, Real[] rho)
{
    // Where no hurdle depends on the error, one node gives the exact integral over it.
    private static readonly (double Error, double Weight)[] SingleNode = [(0, 1)];

    // For each hurdle 1/√(1 − ρ²), which is one over the standard deviation of η given e.
    private readonly Real[] sharpness = rho.Map(correlation => 1 / Real.Sqrt(Real.OneLessSquare(correlation)));

    public Real[][] Gamma => gamma;

    public Real[][] Delta => delta;

    public Real[] Rho => rho;

    public int Regimes => gamma.Length;

    public bool IsEndogenous { get; } = !rho.All(correlation => correlation.IsAlwaysZero);

    public bool HasCovariates { get; } = !delta.All(row => row.All(slope => slope.IsAlwaysZero));

    /// <summary>A rule that is fine enough to integrate these hurdles' chances over the error.</summary>
    public ErrorQuadrature Quadrature => field ??= new ErrorQuadrature(JointSharpness());

    private int Count => rho.Length;

    /// <summary>δ·z, which is what the covariates add to each hurdle.</summary>
    public Real[] Shifts(double[] covariates)
    {
        Real zero = 0;
        return delta.Map(slopes => HasCovariates ? zero.Plus(slopes, covariates) : zero);
    }

    /// <summary>Whether a move can happen, which it cannot if an infinite γ stands in its way.</summary>
    public bool Permit(int from, int to)
    {
        var logChance = LogChance(from, to, error: 0, shifts: new Real[Count]);
        return !double.IsNegativeInfinity(logChance.Value);
    }

    /// <summary>ln P(to | from, e): the hurdles before <paramref name="to"/> pass, and the next one fails.</summary>
    public Real LogChance(int from, int to, Real error, Real[] shifts)
    {
        Real sum = 0;
        var lastTried = Math.Min(to, Count - 1);
        for (var hurdle = 0; hurdle <= lastTried; hurdle++)
        {
            var mustPass = hurdle < to;
            var margin = Margin(from, hurdle, error, shifts);
            if (IsCertain(from, hurdle))
            {
                var passes = margin.Value > 0;
                if (passes != mustPass)
                {
                    return double.NegativeInfinity;
                }
            }
            else
            {
                sum += Real.LogNormalCdf(mustPass ? margin : -margin);
            }
        }

        return sum;
    }

    /// <summary>Writes P(to | from, e) for every regime.</summary>
    public void Chances(int from, double error, Real[] shifts, Span<Real> byRegime)
    {
        Real passedSoFar = 1;
        for (var hurdle = 0; hurdle < Count; hurdle++)
        {
            var margin = Margin(from, hurdle, error, shifts);
            byRegime[hurdle] = passedSoFar * Real.NormalCdf(-margin);
            passedSoFar *= Real.NormalCdf(margin);
        }

        byRegime[Count] = passedSoFar;
    }

    /// <summary>The transition matrix before the error is known: P(to | from) = ∫ P(to | from, e)·φ(e) de.</summary>
    public Real[][] Transition(Real[] shifts) => Arrays.Of(Regimes, from => TransitionRow(from, shifts));

    private Real[] TransitionRow(int from, Real[] shifts)
    {
        var row = new Real[Regimes];
        var chances = new Real[Regimes];
        var nodes = IsEndogenous ? Quadrature.AllNodes() : SingleNode;
        foreach (var (error, weight) in nodes)
        {
            Chances(from, error, shifts, chances);
            for (var to = 0; to < Regimes; to++)
            {
                row[to] += weight * chances[to];
            }
        }

        return MarkovChain.Normalised(row);
    }

    /// <summary>(γ + δ·z + ρ·e)/√(1 − ρ²). The hurdle passes with probability Φ of this.</summary>
    private Real Margin(int from, int hurdle, Real error, Real[] shifts)
    {
        var level = gamma[from][hurdle];
        if (IsCertain(from, hurdle))
        {
            return level;
        }

        if (HasCovariates)
        {
            level += shifts[hurdle];
        }

        return IsEndogenous ? (level + rho[hurdle] * error) * sharpness[hurdle] : level;
    }

    private bool IsCertain(int from, int hurdle) => !double.IsFinite(gamma[from][hurdle].Value);

    /// <summary>
    /// The integrand is φ(e) times a step for each hurdle, whose slope in e is ρ/√(1 − ρ²). The squares of these
    /// slopes add up, as the precisions in a product of normal densities do.
    /// </summary>
    private double JointSharpness()
    {
        var squaredSlopes = sharpness.Sum(value => value.Value * value.Value - 1);
        return Math.Sqrt(1 + squaredSlopes);
    }
}
