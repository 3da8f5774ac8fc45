namespace RegimeMonitor.Models.Fitting;

internal sealed record Maximum(double[] Point, double LogLikelihood, bool Converged);

/// <summary>
/// Climbs a likelihood inside a box. Each coordinate is the sine of a free angle, which turns a maximum on a bound into an
/// ordinary one at a finite angle.
/// </summary>
internal sealed class BoundedSearch(
    LogLikelihoodFunction logLikelihood,
    IReadOnlyList<Coordinate> coordinates,
    int observations
)
{
    private const int MaxIterations = 800;
    private const int ScreeningIterations = 25;

    // A longer step could carry a start past the maximum that it was chosen for.
    private const double LargestTurn = 0.3;

    // Slopes are in log-likelihood for each typical standard error.
    private const double TargetSlope = 1e-3;
    private const double AcceptableSlope = 0.05;

    private readonly double[] anglePerStep =
    [
        .. coordinates.Select(axis => Math.Min(0.5, 2 * axis.Uncertainty / (Math.Sqrt(observations) * axis.Range))),
    ];

    public Maximum From(double[] start) => From([start], 1);

    /// <summary>Climbs a little way from each start, and to the top from the most promising.</summary>
    public Maximum From(IEnumerable<double[]> starts, int finalists)
    {
        var climbs = starts
            .Select(start => new Bfgs(
                Evaluate,
                Arrays.Of(start.Length, i => StepsTo(i, start[i])),
                anglePerStep.Map(angle => LargestTurn / angle)
            ))
            .ToList();
        var promising =
            climbs.Count <= finalists
                ? climbs
                : climbs
                    .OrderByDescending(climb => climb.Climb(ScreeningIterations, TargetSlope).Best.Value)
                    .Take(finalists);
        var best = promising.Select(climb => climb.Climb(MaxIterations, TargetSlope).Best).MaxBy(visit => visit.Value)!;
        return new Maximum(PointAt(best.At), best.Value, best.IsFinite && best.Slope <= AcceptableSlope);
    }

    /// <summary>Exactly on a bound the slope in the angle is zero, so a start is moved a little inside.</summary>
    private double StepsTo(int i, double value) =>
        Math.Asin(Math.Clamp(2 * (value - coordinates[i].Min) / coordinates[i].Range - 1, -0.995, 0.995))
        / anglePerStep[i];

    private double[] PointAt(double[] steps) =>
        Arrays.Of(steps.Length, i =>
            coordinates[i].Min + 0.5 * coordinates[i].Range * (1 + Math.Sin(steps[i] * anglePerStep[i]))
        );

    private Visit Evaluate(double[] steps)
    {
        var gradient = new double[steps.Length];
        var value = logLikelihood(PointAt(steps), gradient);
        return new Visit(
            steps,
            value,
            Arrays.Of(steps.Length, i =>
                gradient[i] * 0.5 * coordinates[i].Range * anglePerStep[i] * Math.Cos(steps[i] * anglePerStep[i])
            )
        );
    }
}
