using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Models.NState;

/// <summary>
/// The error's partial moments within each move between regimes: E[e^k; e &lt; limit, to | from]. They are summed once
/// up to each edge of the quadrature, so that any limit costs only one more piece.
/// </summary>
internal sealed class HurdleIntegrals
{
    private const int Powers = MomentSystem.Orders + 1;

    private readonly Hurdles hurdles;
    private readonly ErrorQuadrature quadrature;

    // The partial moments up to each edge, as [edge][from][to * Powers + k].
    private readonly double[][][] upToEdge;

    public HurdleIntegrals(Hurdles hurdles, Real[] shifts)
    {
        this.hurdles = hurdles;
        Shifts = shifts;
        quadrature = hurdles.Quadrature;
        upToEdge = new double[quadrature.Pieces + 1][][];
        SumUpToEachEdge();
    }

    /// <summary>What the covariates add to each hurdle. The integrals hold only for these values.</summary>
    public Real[] Shifts { get; }

    /// <summary>E[e^k; to | from] over all errors, for each k from 0.</summary>
    public double[] Moments(int from, int to) => upToEdge[^1][from].AsSpan(to * Powers, Powers).ToArray();

    /// <summary>E[e^power; e &lt; limit, to | from].</summary>
    public double PartialMoment(int from, int to, int power, double limit)
    {
        var withinReach = Math.Clamp(limit, -ErrorQuadrature.Reach, ErrorQuadrature.Reach);
        var sums = Extend(quadrature.EdgeBelow(withinReach), from, withinReach);
        return sums[to * Powers + power];
    }

    /// <summary>P(to | from, e), which is what is integrated.</summary>
    public double Chance(int from, int to, double error) => Math.Exp(hurdles.LogChance(from, to, error, Shifts).Value);

    private void SumUpToEachEdge()
    {
        upToEdge[0] = Arrays.Of(hurdles.Regimes, _ => new double[hurdles.Regimes * Powers]);
        for (var edge = 1; edge < upToEdge.Length; edge++)
        {
            upToEdge[edge] = Arrays.Of(hurdles.Regimes, from => Extend(edge - 1, from, quadrature.Edge(edge)));
        }
    }

    /// <summary>The partial moments up to a limit, from those up to an edge at most one piece below it.</summary>
    private double[] Extend(int edge, int from, double limit)
    {
        double[] sums = [.. upToEdge[edge][from]];
        var chances = new Real[hurdles.Regimes];
        foreach (var (error, weight) in ErrorQuadrature.NodesBetween(quadrature.Edge(edge), limit))
        {
            hurdles.Chances(from, error, Shifts, chances);
            var weightedPower = weight;
            for (var k = 0; k < Powers; k++)
            {
                for (var to = 0; to < chances.Length; to++)
                {
                    sums[to * Powers + k] += weightedPower * chances[to].Value;
                }

                weightedPower *= error;
            }
        }

        return sums;
    }
}
