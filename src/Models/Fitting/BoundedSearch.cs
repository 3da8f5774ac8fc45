using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace RegimeMonitor.Models.Fitting;

internal sealed record Maximum(double[] Point, double LogLikelihood, bool Converged);

/// <summary>
/// Climbs a likelihood with BFGS inside a box. Each coordinate is the sine of a free angle, which turns a maximum on a
/// bound into an ordinary one at a finite angle.
/// </summary>
internal sealed class BoundedSearch(LogLikelihoodFunction logLikelihood, IReadOnlyList<Coordinate> coordinates, int observations)
{
    private const int MaxIterations = 150;
    private const int MaxRounds = 4;

    // Slopes are in log-likelihood for each typical standard error.
    private const double TargetSlope = 1e-3;
    private const double AcceptableSlope = 0.05;

    private readonly double[] anglePerStep =
        [.. coordinates.Select(axis => Math.Min(0.5, 2 * axis.Uncertainty / (Math.Sqrt(observations) * axis.Range)))];

    public Maximum From(double[] start)
    {
        var best = Evaluate(Vector<double>.Build.Dense(start.Length, i => StepsTo(i, start[i])));
        for (var round = 0; round < MaxRounds && best.Slope > (round == 0 ? TargetSlope : AcceptableSlope); round++)
        {
            best = Climb(best);
        }

        return new Maximum(best.Point, best.LogLikelihood, best.Slope <= AcceptableSlope);
    }

    private Visit Climb(Visit best)
    {
        var objective = ObjectiveFunction.Gradient(steps =>
        {
            var visit = Evaluate(steps);
            best = visit.LogLikelihood > best.LogLikelihood ? visit : best;

            // MathNet's own stopping rule scales with the point and the value. A zero gradient stops it on ours.
            return (-visit.LogLikelihood, visit.Slope <= TargetSlope ? 0 * visit.Gradient : -visit.Gradient);
        });
        try
        {
            // The tolerances are tight so that MathNet never stops first.
            new BfgsMinimizer(1e-14, 1e-10, 1e-14, MaxIterations).FindMinimum(objective, best.Steps);
        }
        catch (Exception error) when (error is OptimizationException or ArgumentException)
        {
            // A failed line search or the iteration limit: the best point seen stands, and its slope tells how good it is.
        }

        return best;
    }

    /// <summary>Exactly on a bound the slope in the angle is zero, so a start is moved a little inside.</summary>
    private double StepsTo(int i, double value) =>
        Math.Asin(Math.Clamp(2 * (value - coordinates[i].Min) / coordinates[i].Range - 1, -0.995, 0.995)) / anglePerStep[i];

    private Visit Evaluate(Vector<double> steps)
    {
        var point = new double[steps.Count];
        for (var i = 0; i < point.Length; i++)
        {
            point[i] = coordinates[i].Min + 0.5 * coordinates[i].Range * (1 + Math.Sin(steps[i] * anglePerStep[i]));
        }

        var gradient = new double[point.Length];
        var value = Array.TrueForAll(point, double.IsFinite) ? logLikelihood(point, gradient) : double.NaN;
        var chained = steps.MapIndexed((i, step) => gradient[i] * 0.5 * coordinates[i].Range * anglePerStep[i] * Math.Cos(step * anglePerStep[i]), Zeros.Include);
        return new Visit(steps.Clone(), point, value, chained);
    }

    private sealed record Visit(Vector<double> Steps, double[] Point, double LogLikelihood, Vector<double> Gradient)
    {
        public double Slope { get; } = Gradient.InfinityNorm();
    }
}
