using MathNet.Numerics.LinearAlgebra;

namespace RegimeMonitor.Models.Fitting;

/// <summary>Solves the normal equations of a regression.</summary>
internal static class LeastSquares
{
    // Columns of unit length count as collinear if their Gram matrix has an eigenvalue below this.
    private const double SmallestEigenvalue = 1e-10;

    /// <summary>The slopes of the target on the columns, or null if a column is zero or they are collinear.</summary>
    public static double[]? Slopes(double[] target, double[][] columns)
    {
        // Each column is divided by its length, so that the test of collinearity does not depend on the units.
        var lengths = columns.Map(column => Math.Sqrt(column.Dot(column)));
        if (!lengths.All(length => length > 0))
        {
            return null;
        }

        var count = columns.Length;
        double Cosine(int a, int b) => columns[a].Dot(columns[b]) / lengths[a] / lengths[b];
        var gram = Matrix<double>.Build.Dense(count, count, Cosine);
        if (gram.Evd(Symmetricity.Symmetric).EigenValues[0].Real < SmallestEigenvalue)
        {
            return null;
        }

        var projections = Vector<double>.Build.Dense(count, k => columns[k].Dot(target) / lengths[k]);
        var solution = gram.Solve(projections);
        return Arrays.Of(count, k => solution[k] / lengths[k]);
    }
}
