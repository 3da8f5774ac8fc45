using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace RegimeMonitor.Models.Moments;

/// <summary>The largest magnitude among a matrix's eigenvalues.</summary>
internal static class SpectralRadius
{
    private const double HighestPower = 1e12;

    public static double Of(Matrix<double> matrix)
    {
        try
        {
            return matrix.Evd(Symmetricity.Asymmetric).EigenValues.Max(value => value.Magnitude);
        }
        catch (NonConvergenceException)
        {
            // MathNet gives up on a matrix that is mostly zeros.
            return ByRepeatedSquaring(matrix);
        }
    }

    /// <summary>Uses Gelfand's formula: the radius is the limit of ‖Mⁿ‖^(1/n).</summary>
    private static double ByRepeatedSquaring(Matrix<double> matrix)
    {
        var radius = 1.0;
        for (var power = 1.0; power < HighestPower; power *= 2)
        {
            var norm = matrix.FrobeniusNorm();
            if (norm is not > 0)
            {
                return 0;
            }

            // The norm moves from the matrix into the radius, so that the powers cannot overflow.
            radius *= Math.Pow(norm, 1 / power);
            var normalised = matrix / norm;
            matrix = normalised * normalised;
        }

        return radius;
    }
}
