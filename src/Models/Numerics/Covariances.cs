using MathNet.Numerics.LinearAlgebra;

namespace RegimeMonitor.Models.Numerics;

/// <summary>Works with covariance matrices that are held as arrays of rows.</summary>
internal static class Covariances
{
    // A matrix that differs from its transpose by less than this share of its size differs by rounding alone.
    private const double SymmetryTolerance = 1e-9;

    /// <summary>Computes the mean product of each pair of columns. For centred columns it is the covariance.</summary>
    public static double[][] SecondMoments(double[][] columns) =>
        Arrays.Of(columns.Length, columns.Length, (a, b) => columns[a].Dot(columns[b]) / columns[a].Length);

    /// <summary>Finds the Cholesky root, the lower triangular L with LL′ = <paramref name="covariance"/>.</summary>
    /// <returns>Null unless the matrix is symmetric and positive definite.</returns>
    public static double[][]? Root(double[][] covariance)
    {
        if (covariance is [])
        {
            return [];
        }

        var matrix = Matrix<double>.Build.DenseOfRowArrays(covariance);
        try
        {
            return IsSymmetric(matrix) ? matrix.Cholesky().Factor.ToRowArrays() : null;
        }
        catch (ArgumentException)
        {
            // This is how MathNet reports a matrix that is not square, or not positive definite.
            return null;
        }
    }

    /// <summary>Computes the variance of a weighted sum, w′Σw. Rounding cannot make it negative.</summary>
    public static double Along(this double[][] covariance, ReadOnlySpan<double> weights)
    {
        var sum = 0.0;
        for (var i = 0; i < weights.Length; i++)
        {
            sum += weights[i] * covariance[i].Dot(weights);
        }

        return Math.Max(0, sum);
    }

    private static bool IsSymmetric(Matrix<double> matrix)
    {
        var asymmetry = (matrix - matrix.Transpose()).InfinityNorm();
        return asymmetry <= SymmetryTolerance * matrix.InfinityNorm();
    }
}
