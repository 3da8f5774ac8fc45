using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace RegimeMonitor.Models.Moments;

/// <summary>
/// The moments of a switching autoregression, after Karalis Isaac. E[monomial of Y; regime] of one degree is linear in
/// those of the same degree and in lower ones, so the degrees are solved in turn.
/// </summary>
internal static class MomentSystem
{
    public const int Orders = 4;

    // The eigenvalues of a larger system take minutes.
    private const int MostUnknowns = 700;

    private static readonly string[] Names = ["mean", "variance", "skewness", "kurtosis"];

    /// <param name="moves">Every move between regimes.</param>
    /// <param name="stationary">The regimes' long-run probabilities. One that the chain leaves for good has no say.</param>
    /// <param name="series">How many of the first elements of Y are reported.</param>
    public static StationaryMoments Solve(RegimeMove[] moves, double[] stationary, int series)
    {
        moves = Array.FindAll(moves, move => stationary[move.From] > 0 && stationary[move.To] > 0);
        var known = stationary.Index().ToDictionary(regime => (regime.Index, Monomials.Key([])), regime => regime.Item);
        var (radii, solved) = (new List<double>(), 0);
        string? obstacle = null;
        while (solved < Orders && (obstacle = SolveOrder(solved + 1, moves, known, radii)) is null)
        {
            solved++;
        }

        double Raw(int element, int order) =>
            Enumerable
                .Range(0, stationary.Length)
                .Sum(regime => known.GetValueOrDefault((regime, Monomials.Key(Enumerable.Repeat(element, order)))));
        return new(
            Arrays.Of(series, element => SeriesMoments.About(0, Arrays.Of(solved, k => Raw(element, k + 1)))),
            radii,
            obstacle is null ? [] : [$"{string.Join(", ", Names[solved..])}: {obstacle}"]
        );
    }

    /// <summary>Adds to what is known, or says why it cannot.</summary>
    private static string? SolveOrder(
        int order,
        RegimeMove[] moves,
        Dictionary<(int Regime, long Monomial), double> known,
        List<double> radii
    )
    {
        if (moves.Any(move => double.IsNaN(move.ErrorMoments[order])))
        {
            return $"no such moment exists, since nu is not above {order}";
        }

        var monomials = Monomials.OfDegree(order, moves[0].Step.Intercept.Length).Take(MostUnknowns + 1).ToList();
        var unknowns = moves
            .Select(move => move.To)
            .Distinct()
            .SelectMany(regime => monomials.Select(monomial => (regime, Monomials.Key(monomial))))
            .Index()
            .ToDictionary(entry => entry.Item, entry => entry.Index);
        if (unknowns.Count > MostUnknowns)
        {
            return $"not computed, since the system of order {order} has more than {MostUnknowns} unknowns";
        }

        var (matrix, constant) = (
            Matrix<double>.Build.Dense(unknowns.Count, unknowns.Count),
            Vector<double>.Build.Dense(unknowns.Count)
        );
        foreach (var (move, monomial) in moves.SelectMany(move => monomials.Select(monomial => (move, monomial))))
        {
            var row = unknowns[(move.To, Monomials.Key(monomial))];
            foreach (var (shocked, carried) in Monomials.Splits(monomial))
            {
                var shock = move.ShockMoment(shocked);
                foreach (var (earlier, coefficient) in shock == 0 ? [] : Monomials.Expand(move.Step, carried))
                {
                    if (earlier.Length == order)
                    {
                        matrix[row, unknowns[(move.From, Monomials.Key(earlier))]] += shock * coefficient;
                    }
                    else
                    {
                        constant[row] += shock * coefficient * known[(move.From, Monomials.Key(earlier))];
                    }
                }
            }
        }

        radii.Add(SpectralRadius(matrix));
        if (radii[^1] >= 1 - 1e-9)
        {
            return $"no such moment exists, since the spectral radius of order {order} is {radii[^1]:G4}";
        }

        var solution = (Matrix<double>.Build.DenseIdentity(unknowns.Count) - matrix).Solve(constant);
        foreach (var (key, index) in unknowns)
        {
            known[key] = solution[index];
        }

        return null;
    }

    private static double SpectralRadius(Matrix<double> matrix)
    {
        try
        {
            return matrix.Evd(Symmetricity.Asymmetric).EigenValues.Max(value => value.Magnitude);
        }
        catch (NonConvergenceException)
        {
            // MathNet gives up on a matrix that is mostly zeros. The radius is also the limit of ‖Mⁿ‖^(1/n).
            var radius = 1.0;
            for (var power = 1.0; power < 1e12; power *= 2)
            {
                if (matrix.FrobeniusNorm() is not (> 0 and var norm))
                {
                    return 0;
                }

                (radius, matrix) = (radius * Math.Pow(norm, 1 / power), matrix / norm * (matrix / norm));
            }

            return radius;
        }
    }
}
