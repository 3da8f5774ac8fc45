using MathNet.Numerics.LinearAlgebra;

namespace RegimeMonitor.Models.Moments;

/// <summary>The stationary moments of a switching autoregression, after Karalis Isaac (2014).</summary>
/// <remarks>
/// The unknowns of order k are E[monomial of Y; regime], for every regime and every monomial of degree k. One step of
/// the process leaves them unchanged, so they solve x = A·x + b, where b holds the moments of lower orders. The orders
/// are therefore solved in turn. A moment exists only if the spectral radius of its A is below 1.
/// </remarks>
internal sealed class MomentSystem
{
    public const int Orders = 4;

    // The eigenvalues of a larger system take minutes.
    private const int MostUnknowns = 700;

    // A spectral radius this close to 1 may be 1 but for rounding.
    private const double UnstableRadius = 1 - 1e-9;

    private static readonly string[] NamesByOrder = ["mean", "variance", "skewness", "kurtosis"];

    private readonly RegimeMove[] moves;
    private readonly int regimes;
    private readonly Dictionary<Moment, double> known;
    private readonly List<double> radii = [];

    private MomentSystem(RegimeMove[] moves, double[] stationary)
    {
        this.moves = moves;
        regimes = stationary.Length;

        // The moments of order 0 are the regimes' probabilities.
        known = Enumerable
            .Range(0, regimes)
            .ToDictionary(regime => Moment.Of(regime, []), regime => stationary[regime]);
    }

    /// <summary>Finds the moments up to the first that does not exist, and notes why that one does not.</summary>
    /// <param name="moves">Every move between regimes, and from each regime to itself.</param>
    /// <param name="stationary">The regimes' long-run probabilities.</param>
    /// <param name="series">How many of the first elements of Y are reported.</param>
    public static StationaryMoments Solve(RegimeMove[] moves, double[] stationary, int series)
    {
        // A regime that the chain leaves for good has no say.
        var recurring = Array.FindAll(moves, move => stationary[move.From] > 0 && stationary[move.To] > 0);
        var system = new MomentSystem(recurring, stationary);
        for (var solved = 0; solved < Orders; solved++)
        {
            if (system.SolveOrder(solved + 1) is { } obstacle)
            {
                var missing = string.Join(", ", NamesByOrder[solved..]);
                return system.Report(series, solved, notes: [$"{missing}: {obstacle}"]);
            }
        }

        return system.Report(series, Orders, notes: []);
    }

    /// <summary>Adds the moments of one order to those that are known, or else says why it cannot.</summary>
    private string? SolveOrder(int order)
    {
        if (moves.Any(move => double.IsNaN(move.ErrorMoments[order])))
        {
            return $"no such moment exists, since nu is not above {order}";
        }

        var size = moves[0].Step.Intercept.Length;
        var monomials = Monomials.OfDegree(order, size).Take(MostUnknowns + 1).ToList();
        var unknowns = NumberUnknowns(monomials);
        if (unknowns.Count > MostUnknowns)
        {
            return $"not computed, since the system of order {order} has more than {MostUnknowns} unknowns";
        }

        var (matrix, constant) = Equations(monomials, unknowns);
        var radius = SpectralRadius.Of(matrix);
        radii.Add(radius);
        if (radius >= UnstableRadius)
        {
            return $"no such moment exists, since the spectral radius of order {order} is {radius:G4}";
        }

        var identity = Matrix<double>.Build.DenseIdentity(unknowns.Count);
        var solution = (identity - matrix).Solve(constant);
        foreach (var (moment, index) in unknowns)
        {
            known[moment] = solution[index];
        }

        return null;
    }

    /// <summary>Gives each unknown its index in x.</summary>
    private Dictionary<Moment, int> NumberUnknowns(List<int[]> monomials)
    {
        var unknowns = new Dictionary<Moment, int>();
        foreach (var regime in moves.Select(move => move.To).Distinct())
        {
            foreach (var monomial in monomials)
            {
                unknowns.Add(Moment.Of(regime, monomial), unknowns.Count);
            }
        }

        return unknowns;
    }

    /// <summary>The A and b of x = A·x + b. Each move adds to the rows of the regime that it leads to.</summary>
    private (Matrix<double> A, Vector<double> B) Equations(List<int[]> monomials, Dictionary<Moment, int> unknowns)
    {
        var matrix = Matrix<double>.Build.Dense(unknowns.Count, unknowns.Count);
        var constant = Vector<double>.Build.Dense(unknowns.Count);
        foreach (var move in moves)
        {
            foreach (var monomial in monomials)
            {
                var row = unknowns[Moment.Of(move.To, monomial)];
                foreach (var (earlier, weight) in StepBack(move, monomial))
                {
                    var moment = Moment.Of(move.From, earlier);
                    if (earlier.Length == monomial.Length)
                    {
                        matrix[row, unknowns[moment]] += weight;
                    }
                    else
                    {
                        constant[row] += weight * known[moment];
                    }
                }
            }
        }

        return (matrix, constant);
    }

    /// <summary>Writes E[monomial of Y′; the move | Y] as a weighted sum of monomials of Y.</summary>
    private static IEnumerable<(int[] Monomial, double Weight)> StepBack(RegimeMove move, int[] monomial)
    {
        // Each factor of the monomial is a shock plus what Y carries over, so each choice between them gives a term.
        foreach (var (shocked, carried) in Monomials.Splits(monomial))
        {
            var shock = move.ShockMoment(shocked);
            if (shock == 0)
            {
                continue;
            }

            foreach (var (earlier, coefficient) in Monomials.Expand(move.Step, carried))
            {
                yield return (earlier, shock * coefficient);
            }
        }
    }

    private StationaryMoments Report(int series, int solvedOrders, string[] notes)
    {
        SeriesMoments MomentsOf(int element)
        {
            var rawMoments = Arrays.Of(solvedOrders, k => RawMoment(element, order: k + 1));
            return SeriesMoments.About(origin: 0, rawMoments);
        }

        return new StationaryMoments(Arrays.Of(series, MomentsOf), radii, notes);
    }

    /// <summary>E[Y[element]^order], over all regimes.</summary>
    private double RawMoment(int element, int order)
    {
        var power = Enumerable.Repeat(element, order);
        return Enumerable.Range(0, regimes).Sum(regime => known.GetValueOrDefault(Moment.Of(regime, power)));
    }

    /// <summary>Names the moment E[monomial of Y; regime].</summary>
    private readonly record struct Moment(int Regime, long MonomialKey)
    {
        public static Moment Of(int regime, IEnumerable<int> monomial) => new(regime, Monomials.Key(monomial));
    }
}
