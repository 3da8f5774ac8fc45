using MathNet.Numerics.LinearAlgebra;

namespace RegimeMonitor.Models.Fitting;

/// <summary>Standard errors from the observed information at a maximum, for the directions that have one.</summary>
internal sealed class Curvature
{
    private const double Step = 1e-4;

    // Half the 95% point of χ² with one degree of freedom.
    private const double SignificantDrop = 1.92;

    private readonly double[] point;
    private readonly List<int> determined;
    private readonly Matrix<double>? covariance;

    public Curvature(LogLikelihoodFunction logLikelihood, IReadOnlyList<Coordinate> coordinates, Maximum maximum)
    {
        point = maximum.Point;
        var all = Enumerable.Range(0, point.Length).ToArray();
        Flat =
        [
            .. all.Where(i =>
                new[] { coordinates[i].Min, coordinates[i].Max }.All(end =>
                    logLikelihood(With(i, end), new double[point.Length]) > maximum.LogLikelihood - SignificantDrop
                )
            ),
        ];
        determined = [.. all.Where(i => !coordinates[i].IsAtBound(point[i])).Except(Flat)];

        var information = Information(logLikelihood);
        while (determined.Count > 0)
        {
            // In units of each coordinate's range, an eigenvalue below 1 is an error wider than the range.
            var ranges = Matrix<double>.Build.DenseOfDiagonalArray([.. determined.Select(i => coordinates[i].Range)]);
            var part = Matrix<double>.Build.Dense(determined.Count, determined.Count, (i, j) =>
                information[determined[i], determined[j]]
            );
            var eigen = (ranges * part * ranges).Evd(Symmetricity.Symmetric);
            if (eigen.EigenValues[0].Real > 1)
            {
                covariance = part.Inverse();
                break;
            }

            var weakest = eigen.EigenVectors.Column(0).AbsoluteMaximumIndex();
            Flat.Add(determined[weakest]);
            determined.RemoveAt(weakest);
        }
    }

    /// <summary>The coordinates that the data does not determine.</summary>
    public List<int> Flat { get; }

    public bool Determines(int coordinate) => determined.Contains(coordinate);

    /// <summary>By the delta method, for two functions of the point with these slopes in every coordinate.</summary>
    public double Covariance(double[] first, double[] second) => Determined(first) * covariance! * Determined(second);

    private Vector<double> Determined(double[] slopes) =>
        Vector<double>.Build.DenseOfEnumerable(determined.Select(i => slopes[i]));

    private Matrix<double> Information(LogLikelihoodFunction logLikelihood)
    {
        var information = Matrix<double>.Build.Dense(point.Length, point.Length);
        var (above, below) = (new double[point.Length], new double[point.Length]);
        foreach (var i in determined)
        {
            logLikelihood(With(i, point[i] + Step), above);
            logLikelihood(With(i, point[i] - Step), below);
            information.SetRow(i, [.. below.Zip(above, (b, a) => double.IsFinite(b - a) ? (b - a) / (2 * Step) : 0)]);
        }

        return 0.5 * (information + information.Transpose());
    }

    private double[] With(int index, double value)
    {
        double[] moved = [.. point];
        moved[index] = value;
        return moved;
    }
}
