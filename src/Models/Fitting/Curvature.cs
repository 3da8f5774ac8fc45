using MathNet.Numerics.LinearAlgebra;

namespace RegimeMonitor.Models.Fitting;

/// <summary>
/// What the observed information at a maximum says of the estimates' errors. A coordinate is determined, and so has an
/// error, unless it is at a bound or the likelihood is flat in it.
/// </summary>
internal sealed class Curvature
{
    // The step of the central differences that turn gradients into second derivatives.
    private const double Step = 1e-4;

    // Half the 95% point of χ² with one degree of freedom.
    private const double SignificantDrop = 1.92;

    private readonly List<int> determined;

    // It has a row and a column for each determined coordinate, and is null if there are none.
    private readonly Matrix<double>? covariance;

    private Curvature(List<int> flat, List<int> determined, Matrix<double>? covariance)
    {
        Flat = flat;
        this.determined = determined;
        this.covariance = covariance;
    }

    /// <summary>Stands in where the information is not computed. It gives no errors and finds nothing flat.</summary>
    public static Curvature Unknown { get; } = new(flat: [], determined: [], covariance: null);

    /// <summary>The coordinates that the data does not determine.</summary>
    public IReadOnlyList<int> Flat { get; }

    public static Curvature At(Maximum maximum, LogLikelihoodFunction logLikelihood, IReadOnlyList<Coordinate> axes)
    {
        var all = Enumerable.Range(0, axes.Count);
        var flat = all.Where(i => IsFlatToBothBounds(logLikelihood, maximum, i, axes[i])).ToList();
        var determined = all.Where(i => !axes[i].IsAtBound(maximum.Point[i])).Except(flat).ToList();
        var information = Information(logLikelihood, maximum.Point, determined);

        // Several coordinates can be flat together though none is flat alone. They are set aside one at a time.
        while (determined.Count > 0)
        {
            var remaining = RowsAndColumns(information, determined);
            var ranges = determined.Select(i => axes[i].Range);
            if (FindUndetermined(remaining, [.. ranges]) is not { } weakest)
            {
                return new Curvature(flat, determined, covariance: remaining.Inverse());
            }

            flat.Add(determined[weakest]);
            determined.RemoveAt(weakest);
        }

        return new Curvature(flat, determined, covariance: null);
    }

    /// <summary>The covariance of two numbers by the delta method, or null unless both are determined.</summary>
    public double? Covariance(FittedNumber first, FittedNumber second)
    {
        if (covariance is null || !determined.Contains(first.Owner) || !determined.Contains(second.Owner))
        {
            return null;
        }

        return DeterminedSlopes(first) * covariance * DeterminedSlopes(second);
    }

    /// <summary>Whether one coordinate can go to either of its bounds with no significant loss of likelihood.</summary>
    private static bool IsFlatToBothBounds(
        LogLikelihoodFunction logLikelihood,
        Maximum maximum,
        int index,
        Coordinate axis
    )
    {
        var unusedGradient = new double[maximum.Point.Length];
        var lowestPlausible = maximum.LogLikelihood - SignificantDrop;
        bool IsPlausible(double value) =>
            logLikelihood(With(maximum.Point, index, value), unusedGradient) > lowestPlausible;

        return IsPlausible(axis.Min) && IsPlausible(axis.Max);
    }

    /// <summary>The negative Hessian. Only the entries between the given coordinates mean anything.</summary>
    private static Matrix<double> Information(LogLikelihoodFunction logLikelihood, double[] point, List<int> indices)
    {
        var information = Matrix<double>.Build.Dense(point.Length, point.Length);
        var gradientAbove = new double[point.Length];
        var gradientBelow = new double[point.Length];
        foreach (var i in indices)
        {
            logLikelihood(With(point, i, point[i] + Step), gradientAbove);
            logLikelihood(With(point, i, point[i] - Step), gradientBelow);
            for (var j = 0; j < point.Length; j++)
            {
                var fall = gradientBelow[j] - gradientAbove[j];
                information[i, j] = double.IsFinite(fall) ? fall / (2 * Step) : 0;
            }
        }

        return 0.5 * (information + information.Transpose());
    }

    /// <summary>
    /// Looks for a direction in which the error is wider than the bounds, and gives the row of the information that
    /// has the largest part in it.
    /// </summary>
    private static int? FindUndetermined(Matrix<double> information, double[] ranges)
    {
        // In units of each coordinate's range, an eigenvalue below 1 is an error wider than the range.
        var units = Matrix<double>.Build.DenseOfDiagonalArray(ranges);
        var eigen = (units * information * units).Evd(Symmetricity.Symmetric);
        var smallestEigenvalue = eigen.EigenValues[0].Real;
        return smallestEigenvalue > 1 ? null : eigen.EigenVectors.Column(0).AbsoluteMaximumIndex();
    }

    private static Matrix<double> RowsAndColumns(Matrix<double> matrix, List<int> indices) =>
        Matrix<double>.Build.Dense(indices.Count, indices.Count, (i, j) => matrix[indices[i], indices[j]]);

    private static double[] With(double[] point, int index, double value)
    {
        double[] moved = [.. point];
        moved[index] = value;
        return moved;
    }

    private Vector<double> DeterminedSlopes(FittedNumber number) =>
        Vector<double>.Build.DenseOfEnumerable(determined.Select(i => number.Slopes[i]));
}
