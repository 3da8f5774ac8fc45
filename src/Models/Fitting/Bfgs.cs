using System.Numerics;

namespace RegimeMonitor.Models.Fitting;

/// <summary>A point, with a function's value and gradient there.</summary>
internal sealed record Visit(double[] At, double Value, double[] Gradient)
{
    public double Slope { get; } = Gradient.Max(Math.Abs);

    public bool IsFinite => double.IsFinite(Value) && Array.TrueForAll(Gradient, double.IsFinite);
}

/// <summary>
/// A quasi-Newton climb that can be paused. MathNet's throws away its progress when a line search fails, and allocates several
/// matrices and starts threads at every step.
/// </summary>
/// <param name="evaluate">The function, in coordinates where its curvature is about 1.</param>
/// <param name="start">Where it begins.</param>
/// <param name="longestStep">For each coordinate.</param>
internal sealed class Bfgs(Func<double[], Visit> evaluate, double[] start, double[] longestStep)
{
    private const int MostTrials = 25;

    // The inverse curvature. None stands for the identity.
    private double[][]? inverse;

    public Visit Best { get; private set; } = evaluate(start);

    /// <summary>Stops early where the slope is small enough, or where not even the gradient leads up.</summary>
    public Bfgs Climb(int iterations, double targetSlope)
    {
        for (var iteration = 0; iteration < iterations && Best.IsFinite && Best.Slope > targetSlope; iteration++)
        {
            if (SearchAlong(inverse?.Map(row => row.Dot(Best.Gradient)) ?? Best.Gradient) is { } next)
            {
                Learn(
                    Arrays.Of(start.Length, i => next.At[i] - Best.At[i]),
                    Arrays.Of(start.Length, i => Best.Gradient[i] - next.Gradient[i])
                );
                Best = next;
            }
            else if (inverse is null)
            {
                break;
            }
            else
            {
                inverse = null;
            }
        }

        return this;
    }

    private static void AddScaled(
        Span<double> target,
        double[] first,
        double firstFactor,
        double[] second,
        double secondFactor
    )
    {
        var i = 0;
        for (; i <= target.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (
                new Vector<double>(target[i..])
                + firstFactor * new Vector<double>(first, i)
                + secondFactor * new Vector<double>(second, i)
            ).CopyTo(target[i..]);
        }

        for (; i < target.Length; i++)
        {
            target[i] = target[i] + firstFactor * first[i] + secondFactor * second[i];
        }
    }

    /// <summary>A higher point that meets Wolfe's conditions if it can, and otherwise any higher one.</summary>
    private Visit? SearchAlong(double[] direction)
    {
        var (rise, limit) = (
            direction.Dot(Best.Gradient),
            direction.Zip(longestStep, (step, longest) => longest / Math.Abs(step)).Min()
        );
        var (length, hasOvershot) = (Math.Min(1, limit), false);
        Visit? found = null;
        for (var trial = 0; trial < MostTrials && rise * length > 1e-15 * Math.Abs(Best.Value); trial++)
        {
            var visit = evaluate(Arrays.Of(direction.Length, i => Best.At[i] + length * direction[i]));
            var gain = visit.Value - Best.Value;
            if (visit.IsFinite && gain >= 1e-4 * rise * length)
            {
                found = found?.Value > visit.Value ? found : visit;
                if (direction.Dot(visit.Gradient) <= 0.9 * rise || length >= limit || hasOvershot)
                {
                    break;
                }

                length = Math.Min(limit, 4 * length);
            }
            else if (found is not null)
            {
                break;
            }
            else
            {
                // The top of the parabola through what is known.
                (hasOvershot, length) = (
                    true,
                    length * (visit.IsFinite ? Math.Clamp(0.5 * rise * length / (rise * length - gain), 0.1, 0.5) : 0.1)
                );
            }
        }

        return found;
    }

    private void Learn(double[] step, double[] fall)
    {
        var curvature = step.Dot(fall);
        if (curvature <= 1e-10 * Math.Sqrt(step.Dot(step) * fall.Dot(fall)))
        {
            return;
        }

        inverse ??= Arrays.Of(step.Length, step.Length, (row, column) => row == column ? 1.0 : 0);
        var bent = inverse.Map(row => row.Dot(fall));
        var along = (1 + bent.Dot(fall) / curvature) / curvature;
        for (var row = 0; row < step.Length; row++)
        {
            AddScaled(inverse[row], step, along * step[row] - bent[row] / curvature, bent, -step[row] / curvature);
        }
    }
}
