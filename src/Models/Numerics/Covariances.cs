using MathNet.Numerics.LinearAlgebra;

namespace RegimeMonitor.Models.Numerics;

internal static class Covariances
{
    /// <summary>Of columns of one length, about zero.</summary>
    public static double[][] SecondMoments(double[][] columns) =>
        Arrays.Of(columns.Length, columns.Length, (a, b) => columns[a].Dot(columns[b]) / columns[a].Length);

    /// <summary>The lower triangular L with LL′ = <paramref name="covariance"/>, or none unless that is symmetric and positive definite.</summary>
    public static double[][]? Root(double[][] covariance)
    {
        if (covariance is [])
        {
            return [];
        }

        var matrix = Matrix<double>.Build.DenseOfRowArrays(covariance);
        try
        {
            return (matrix - matrix.Transpose()).InfinityNorm() <= 1e-9 * matrix.InfinityNorm()
                ? matrix.Cholesky().Factor.ToRowArrays()
                : null;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    /// <summary>The variance of a weighted sum.</summary>
    public static double Along(this double[][] covariance, ReadOnlySpan<double> weights)
    {
        var sum = 0.0;
        for (var i = 0; i < weights.Length; i++)
        {
            sum += weights[i] * covariance[i].Dot(weights);
        }

        return Math.Max(0, sum);
    }
}
