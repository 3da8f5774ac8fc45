using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Models.NState;

/// <summary>The error's moments within each move between regimes, up to any limit.</summary>
internal sealed class HurdleIntegrals
{
    private const int Powers = MomentSystem.Orders + 1;

    private readonly Hurdles hurdles;
    private readonly Real[] shifts;

    // [edge][from][to · Powers + k]: E[e^k; e below the edge, and that move | from].
    private readonly double[][][] below;

    public HurdleIntegrals(Hurdles hurdles, Real[] shifts)
    {
        (this.hurdles, this.shifts, below) = (hurdles, shifts, new double[hurdles.Panels + 1][][]);
        below[0] = Arrays.Of(hurdles.Regimes, _ => new double[hurdles.Regimes * Powers]);
        for (var edge = 1; edge < below.Length; edge++)
        {
            below[edge] = Arrays.Of(hurdles.Regimes, from => Extend(edge - 1, from, hurdles.Edge(edge)));
        }
    }

    /// <summary>E[e^k; this move | from], for k from 0.</summary>
    public double[] Moments(int from, int to) => below[^1][from][(to * Powers)..((to + 1) * Powers)];

    /// <summary>The distribution of the error within the next regime, which is not normal since it helped to choose that regime.</summary>
    public Shape ErrorIn(int regime, double[] before) => new Selected(this, regime, before);

    private double Below(int from, int to, int power, double limit)
    {
        limit = Math.Clamp(limit, -Hurdles.Reach, Hurdles.Reach);
        return Extend((int)((limit / Hurdles.Reach + 1) / 2 * (below.Length - 1)), from, limit)[to * Powers + power];
    }

    private double[] Extend(int edge, int from, double limit)
    {
        double[] sums = [.. below[edge][from]];
        var chances = new Real[hurdles.Regimes];
        foreach (var (error, weight) in Hurdles.Nodes(hurdles.Edge(edge), limit))
        {
            hurdles.Chances(from, error, shifts, chances);
            for (var (k, term) = (0, weight); k < Powers; k++, term *= error)
            {
                for (var to = 0; to < chances.Length; to++)
                {
                    sums[to * Powers + k] += term * chances[to].Value;
                }
            }
        }

        return sums;
    }

    private sealed class Selected(HurdleIntegrals integrals, int regime, double[] before) : Shape
    {
        private readonly double[] moments = Arrays.Of(3, k =>
            before.Select((chance, from) => chance * integrals.Moments(from, regime)[k]).Sum()
        );

        public override double Mean => moments[1] / moments[0];

        public override double Variance => Math.Max(0, moments[2] / moments[0] - Mean * Mean);

        public override ShapeValues At(double limit) =>
            new(
                Gauss.Density(limit)
                    * Average(from =>
                        Math.Exp(integrals.hurdles.LogChance(from, regime, limit, integrals.shifts).Value)
                    ),
                Average(from => integrals.Below(from, regime, 0, limit)),
                Average(from => integrals.Below(from, regime, 1, limit))
            );

        private double Average(Func<int, double> given) =>
            before.Select((chance, from) => chance == 0 ? 0 : chance * given(from)).Sum() / moments[0];
    }
}
