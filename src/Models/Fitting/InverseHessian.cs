using System.Numerics;

namespace RegimeMonitor.Models.Fitting;

/// <summary>
/// The matrix H by which <see cref="Bfgs"/> turns a gradient into a step. It starts as the identity, and approaches
/// the inverse of the negative Hessian as it learns from the steps.
/// </summary>
internal sealed class InverseHessian
{
    // A step teaches nothing sound if it is this close to a right angle with the gradient's fall.
    private const double SmallestCosine = 1e-10;

    // Null stands for the identity.
    private double[][]? rows;

    public bool IsIdentity => rows is null;

    public void Reset() => rows = null;

    public double[] Times(double[] vector) => rows is null ? vector : rows.Map(row => row.Dot(vector));

    /// <summary>
    /// Makes the BFGS update. With c = s·y and b = Hy, that is H += (1 + b·y/c)/c · ssᵀ − (bsᵀ + sbᵀ)/c.
    /// </summary>
    /// <param name="step">The step s that the climb took.</param>
    /// <param name="fall">The amount y by which the gradient fell over that step.</param>
    public void Learn(double[] step, double[] fall)
    {
        var curvature = step.Dot(fall);
        if (curvature <= SmallestCosine * Math.Sqrt(step.Dot(step) * fall.Dot(fall)))
        {
            return;
        }

        rows ??= Identity(step.Length);
        var bentFall = Times(fall);
        var stepWeight = (1 + bentFall.Dot(fall) / curvature) / curvature;
        for (var i = 0; i < rows.Length; i++)
        {
            var stepFactor = stepWeight * step[i] - bentFall[i] / curvature;
            var bentFallFactor = -step[i] / curvature;
            AddScaled(rows[i], stepFactor, step, bentFallFactor, bentFall);
        }
    }

    private static double[][] Identity(int size) => Arrays.Of(size, size, (row, column) => row == column ? 1.0 : 0);

    /// <summary>Adds a·x + b·y to the target, a whole vector at a time while there is room for one.</summary>
    private static void AddScaled(double[] target, double a, double[] x, double b, double[] y)
    {
        var width = Vector<double>.Count;
        var inWholeVectors = target.Length - target.Length % width;
        for (var i = 0; i < inWholeVectors; i += width)
        {
            var sum = new Vector<double>(target, i) + a * new Vector<double>(x, i) + b * new Vector<double>(y, i);
            sum.CopyTo(target, i);
        }

        for (var i = inWholeVectors; i < target.Length; i++)
        {
            target[i] = target[i] + a * x[i] + b * y[i];
        }
    }
}
