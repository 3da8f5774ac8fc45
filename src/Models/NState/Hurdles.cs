using MathNet.Numerics.Integration;
using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.NState;

/// <summary>
/// The regime is the number of hurdles passed in a row. Given the return's error they are independent, so the chance of a
/// regime is a product of normal probabilities (Hwu, Kim and Piger, equation 15).
/// </summary>
/// <param name="gamma">By the regime before, and hurdle. An infinite one always passes, or never.</param>
/// <param name="delta">By hurdle and factor.</param>
/// <param name="rho">Each hurdle's correlation with the error.</param>
internal sealed class Hurdles(Real[][] gamma, Real[][] delta, Real[] rho)
{
    /// <summary>Errors beyond this have no mass that a double could add to 1.</summary>
    public const double Reach = 9;

    private static readonly GaussLegendreRule Rule = new(0, 1, 8);
    private static readonly (double At, double Weight)[] UnitNodes = [.. Rule.Abscissas.Zip(Rule.Weights)];

    private readonly Real[] sharpness = rho.Map(correlation => 1 / Real.Sqrt(Real.OneLessSquare(correlation)));

    public Real[][] Gamma => gamma;

    public Real[][] Delta => delta;

    public Real[] Rho => rho;

    public int Regimes => gamma.Length;

    public bool IsEndogenous { get; } = !rho.All(correlation => correlation.IsAlwaysZero);

    public bool HasCovariates { get; } = !delta.All(row => row.All(slope => slope.IsAlwaysZero));

    /// <summary>
    /// How many pieces an integral over the error needs, each two widths of its sharpest feature long. Gauss–Hermite would
    /// miss the step that a strong correlation makes.
    /// </summary>
    public int Panels =>
        (int)Math.Ceiling(Reach * Math.Sqrt(1 + sharpness.Sum(value => value.Value * value.Value - 1)));

    /// <summary>Nodes and weights for ∫ f(e) φ(e) de over one short piece.</summary>
    public static IEnumerable<(double Error, double Weight)> Nodes(double from, double to) =>
        UnitNodes.Select(node =>
            from + node.At * (to - from) is var error
                ? (error, node.Weight * (to - from) * Gauss.Density(error))
                : default
        );

    public double Edge(int panel) => Reach * (2.0 * panel / Panels - 1);

    /// <summary>What the covariates add to each hurdle.</summary>
    public Real[] Shifts(double[] covariates) => delta.Map(row => HasCovariates ? ((Real)0).Plus(row, covariates) : 0);

    public Real LogChance(int from, int to, Real error, Real[] shifts)
    {
        Real sum = 0;
        for (var k = 0; k <= Math.Min(to, rho.Length - 1); k++)
        {
            if (double.IsFinite(gamma[from][k].Value))
            {
                sum += Real.LogNormalCdf(k < to ? Margin(from, k, error, shifts) : -Margin(from, k, error, shifts));
            }
            else if (gamma[from][k].Value > 0 != k < to)
            {
                return double.NegativeInfinity;
            }
        }

        return sum;
    }

    /// <summary>The chance of each regime, given the one before and the error.</summary>
    public void Chances(int from, double error, Real[] shifts, Span<Real> byRegime)
    {
        Real reached = 1;
        for (var k = 0; k < rho.Length; k++)
        {
            var margin = double.IsFinite(gamma[from][k].Value) ? Margin(from, k, error, shifts) : gamma[from][k];
            (byRegime[k], reached) = (reached * Real.NormalCdf(-margin), reached * Real.NormalCdf(margin));
        }

        byRegime[rho.Length] = reached;
    }

    /// <summary>The same before the error is known.</summary>
    public Real[][] Transition(Real[] shifts) => Arrays.Of(Regimes, from =>
        {
            var (row, chances) = (new Real[Regimes], new Real[Regimes]);
            foreach (
                var (error, weight) in IsEndogenous
                    ? Enumerable.Range(0, Panels).SelectMany(panel => Nodes(Edge(panel), Edge(panel + 1)))
                    : [(0, 1)]
            )
            {
                Chances(from, error, shifts, chances);
                for (var to = 0; to < Regimes; to++)
                {
                    row[to] += weight * chances[to];
                }
            }

            return MarkovChain.Normalised(row);
        });

    private Real Margin(int from, int k, Real error, Real[] shifts) =>
        (HasCovariates ? gamma[from][k] + shifts[k] : gamma[from][k]) is var level && IsEndogenous
            ? (level + rho[k] * error) * sharpness[k]
            : level;
}
