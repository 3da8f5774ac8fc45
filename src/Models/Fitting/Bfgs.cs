namespace RegimeMonitor.Models.Fitting;

/// <summary>A quasi-Newton climb by the BFGS method, which can be paused and taken up again.</summary>
/// <remarks>
/// MathNet's BFGS does not serve here. It throws away its progress when a line search fails, and at every step it
/// allocates several matrices and starts threads.
/// </remarks>
/// <param name="evaluate">The function to maximise, in coordinates where its curvature is about 1.</param>
/// <param name="start">The point at which the climb begins.</param>
/// <param name="longestStep">How far one step may go along each coordinate.</param>
internal sealed class Bfgs(Func<double[], Visit> evaluate, double[] start, double[] longestStep)
{
    private readonly LineSearch lineSearch = new(evaluate, longestStep);
    private readonly InverseHessian inverseHessian = new();

    /// <summary>The highest point so far.</summary>
    public Visit Best { get; private set; } = evaluate(start);

    /// <summary>Climbs on from the best point, and gives the best point after that.</summary>
    /// <param name="iterations">The most line searches to make.</param>
    /// <param name="targetSlope">The climb stops early where no slope is steeper than this.</param>
    public Visit Climb(int iterations, double targetSlope)
    {
        for (var iteration = 0; iteration < iterations; iteration++)
        {
            var hasFurtherToGo = Best.IsFinite && Best.Slope > targetSlope;
            if (!hasFurtherToGo)
            {
                break;
            }

            var direction = inverseHessian.Times(Best.Gradient);
            var next = lineSearch.Find(Best, direction);
            if (next is not null)
            {
                MoveTo(next);
            }
            else if (inverseHessian.IsIdentity)
            {
                // Not even the gradient itself leads up.
                break;
            }
            else
            {
                // The curvature that was learnt has misled the climb, so it tries the plain gradient next.
                inverseHessian.Reset();
            }
        }

        return Best;
    }

    private void MoveTo(Visit next)
    {
        var step = Difference(next.At, Best.At);
        var fall = Difference(Best.Gradient, next.Gradient);
        inverseHessian.Learn(step, fall);
        Best = next;
    }

    private static double[] Difference(double[] first, double[] second) =>
        Arrays.Of(first.Length, i => first[i] - second[i]);
}
