using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Graded;

/// <summary>Sums the factor's moves on the grid into a transition matrix between the two regimes.</summary>
internal sealed class GridTransition(GradedModel model, GridRecursion recursion)
{
    // A shock does not carry the factor across the threshold from more than this many standard deviations away.
    private const double Reach = 7;

    // The grid no longer resolves where the factor lies within a regime that is less likely than this.
    private const double AllButImpossible = 1e-14;

    private static readonly SmoothTable NormalCdf = new(
        x => Vector256.CreateScalar(Gauss.Cdf(x)),
        centre: 0,
        unit: 0.125,
        tolerance: Vector256.Create(1e-9)
    );

    private readonly FactorGrid grid = model.Grid;

    // Each node's filtered weight, divided by the regime in which it ends up at the next return.
    private readonly double[] toLow = new double[model.Grid.Count];
    private readonly double[] toHigh = new double[model.Grid.Count];

    /// <summary>The chance of each move, row by row: from low to low and to high, and then from high.</summary>
    public double[] Matrix { get; } = new double[4];

    /// <summary>Finds the matrix for the return that the recursion has just taken in.</summary>
    /// <param name="probabilities">The probability of each regime at that return.</param>
    /// <param name="deviation">That return less its mean.</param>
    public void Update(ReadOnlySpan<double> probabilities, double deviation)
    {
        var (from, to) = recursion.Active;
        DivideByNextRegime(from, to);
        (Matrix[0], Matrix[2]) = grid.Split(toLow, from, to);
        (Matrix[1], Matrix[3]) = grid.Split(toHigh, from, to);

        for (var regime = 0; regime < 2; regime++)
        {
            var row = Matrix.AsSpan(2 * regime, 2);
            if (probabilities[regime] < AllButImpossible)
            {
                // If the factor is in such a regime at all, it can only be at the threshold.
                row[1] = ChanceOfHigh(CentreFromThreshold(deviation));
                row[0] = 1 - row[1];
            }

            row.Normalise();
        }
    }

    private void DivideByNextRegime(int from, int to)
    {
        // A split reads the threshold's node and its neighbours even if they are not active, so they must not be stale.
        toLow.AsSpan(grid.Threshold - 1, 3).Clear();
        toHigh.AsSpan(grid.Threshold - 1, 3).Clear();

        var filtered = recursion.Filtered;
        var centres = recursion.Centres;
        for (var node = from; node < to; node += FactorGrid.Lanes)
        {
            var masses = Vector256.Create(filtered, node);
            var massesToHigh = masses * ChancesOfHigh(centres, node);
            massesToHigh.CopyTo(toHigh, node);
            (masses - massesToHigh).CopyTo(toLow, node);
        }
    }

    /// <summary><see cref="ChanceOfHigh"/> for four nodes, with a short cut if all are out of reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> ChancesOfHigh(double[] centres, int node)
    {
        var margins = Vector256.Create(centres, node) - Vector256.Create((double)grid.Threshold);
        if (Vector256.GreaterThanAll(Vector256.Abs(margins), Vector256.Create(Reach)))
        {
            var isAbove = Vector256.GreaterThan(margins, Vector256<double>.Zero);
            return Vector256.ConditionalSelect(isAbove, Vector256<double>.One, Vector256<double>.Zero);
        }

        return Vector256.Create(
            ChanceOfHigh(centres[node]),
            ChanceOfHigh(centres[node + 1]),
            ChanceOfHigh(centres[node + 2]),
            ChanceOfHigh(centres[node + 3])
        );
    }

    /// <summary>Φ(centre − threshold). Both are counted in nodes, in which a shock has a deviation of 1.</summary>
    private double ChanceOfHigh(double centre)
    {
        var margin = centre - grid.Threshold;
        return margin switch
        {
            < -Reach => 0,
            > Reach => 1,
            _ => double.ClampNative(NormalCdf.At(margin)[0], 0, 1),
        };
    }

    /// <summary>Where the next factor is expected, if the latest one was on the threshold.</summary>
    private double CentreFromThreshold(double deviation)
    {
        var error = deviation * grid.InverseScales[grid.Threshold];
        var score = model.Evidence.At(error)[1];
        return grid.Drift[grid.Threshold] + grid.Pull * score;
    }
}
