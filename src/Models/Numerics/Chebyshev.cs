using System.Runtime.Intrinsics;

namespace RegimeMonitor.Models.Numerics;

/// <summary>Approximates four functions at once, on one interval, by series of Chebyshev polynomials.</summary>
internal static class Chebyshev
{
    /// <summary>How many terms of a series are used.</summary>
    public const int Terms = 8;

    /// <summary>How many terms are computed. The one more than is used tells the error.</summary>
    public const int Nodes = Terms + 1;

    // The last term that is used adds this share of itself to the error, in case the one after it is zero by chance.
    private const double ShareOfLastTerm = 0.01;

    // The places, from −1 to 1, at which the functions are evaluated.
    private static readonly double[] Points = Arrays.Of(Nodes, node => Math.Cos(Math.PI * (node + 0.5) / Nodes));

    // Indexed by degree and node: what the value at that node adds to the term of that degree.
    private static readonly double[][] Transform = Arrays.Of(Nodes, Nodes, WeightOfNode);

    // Indexed by degree and power: the coefficients of the Chebyshev polynomials.
    private static readonly double[][] Polynomials =
    [
        [1],
        [0, 1],
        [-1, 0, 2],
        [0, -3, 0, 4],
        [1, 0, -8, 0, 8],
        [0, 5, 0, -20, 0, 16],
        [-1, 0, 18, 0, -48, 0, 32],
        [0, -7, 0, 56, 0, -112, 0, 64],
    ];

    /// <summary>Computes the series for the interval <paramref name="middle"/> ± <paramref name="reach"/>.</summary>
    /// <param name="functions">The four functions.</param>
    /// <param name="middle">The middle of the interval.</param>
    /// <param name="reach">Half its width.</param>
    /// <param name="series">Receives <see cref="Nodes"/> terms, and must be zero at first.</param>
    public static void Expand(
        Func<double, Vector256<double>> functions,
        double middle,
        double reach,
        Span<Vector256<double>> series
    )
    {
        for (var node = 0; node < Nodes; node++)
        {
            var values = functions(middle + reach * Points[node]);
            for (var degree = 0; degree < Nodes; degree++)
            {
                series[degree] += Transform[degree][node] * values;
            }
        }
    }

    /// <summary>Estimates the error of using only the first <see cref="Terms"/> terms of a series.</summary>
    public static Vector256<double> ErrorOf(ReadOnlySpan<Vector256<double>> series) =>
        Vector256.Abs(series[Terms]) + ShareOfLastTerm * Vector256.Abs(series[Terms - 1]);

    /// <summary>Turns the terms of a series that are used into the coefficients of 1, t, t², and so on.</summary>
    /// <param name="series">The series.</param>
    /// <param name="coefficients">Receives them, and must be zero at first.</param>
    public static void ToPowers(ReadOnlySpan<Vector256<double>> series, Span<Vector256<double>> coefficients)
    {
        for (var degree = 0; degree < Terms; degree++)
        {
            for (var power = 0; power <= degree; power++)
            {
                coefficients[power] += Polynomials[degree][power] * series[degree];
            }
        }
    }

    private static double WeightOfNode(int degree, int node)
    {
        var normaliser = (degree == 0 ? 1.0 : 2.0) / Nodes;
        return normaliser * Math.Cos(degree * Math.Acos(Points[node]));
    }
}
