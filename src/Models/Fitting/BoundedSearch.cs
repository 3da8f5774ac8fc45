namespace RegimeMonitor.Models.Fitting;

/// <summary>Climbs a likelihood inside the box that its coordinates' bounds make.</summary>
/// <remarks>
/// Each coordinate is the sine of a free angle, which turns a maximum on a bound into an ordinary one at a finite
/// angle. The climb counts each angle in steps of about one standard error, so that all directions curve alike:
/// <code>value = Min + Range · (1 + sin(steps · anglePerStep)) / 2</code>
/// </remarks>
internal sealed class BoundedSearch(
    LogLikelihoodFunction logLikelihood,
    IReadOnlyList<Coordinate> coordinates,
    int observations
)
{
    private const int MaxIterations = 800;
    private const int ScreeningIterations = 25;

    // In radians. A longer turn could carry a start past the maximum that it was chosen for.
    private const double LargestTurn = 0.3;
    private const double LargestAnglePerStep = 0.5;

    // Exactly on a bound the slope in the angle is zero, so a start is moved a little inside.
    private const double LargestStartingSine = 0.995;

    // Slopes are in log-likelihood per step. A climb aims for the first, and counts as converged at the second.
    private const double TargetSlope = 1e-3;
    private const double AcceptableSlope = 0.05;

    private readonly double[] anglePerStep = [.. coordinates.Select(axis => AnglePerStep(axis, observations))];

    /// <summary>Climbs to the top from one start.</summary>
    public Maximum From(double[] start) => From([start], finalists: 1);

    /// <summary>Climbs a little way from each start, and to the top from the most promising.</summary>
    /// <param name="starts">The points to start from. There must be at least one.</param>
    /// <param name="finalists">How many of the climbs go on to the top.</param>
    public Maximum From(IEnumerable<double[]> starts, int finalists)
    {
        var climbs = starts.Select(BeginClimb).ToList();
        var tops = MostPromising(climbs, finalists).Select(climb => climb.Climb(MaxIterations, TargetSlope));
        var best = tops.MaxBy(top => top.Value)!;

        var others = climbs.Select(climb => climb.Best).Where(end => end != best && end.IsFinite);
        return ToMaximum(best) with { Others = [.. others.Select(ToMaximum)] };
    }

    /// <summary>The angle that moves a coordinate by one standard error, in the middle of its range.</summary>
    private static double AnglePerStep(Coordinate axis, int observations) =>
        Math.Min(LargestAnglePerStep, 2 * axis.Uncertainty / (Math.Sqrt(observations) * axis.Range));

    private static IEnumerable<Bfgs> MostPromising(List<Bfgs> climbs, int finalists)
    {
        if (climbs.Count <= finalists)
        {
            return climbs;
        }

        foreach (var climb in climbs)
        {
            climb.Climb(ScreeningIterations, TargetSlope);
        }

        return climbs.OrderByDescending(climb => climb.Best.Value).Take(finalists);
    }

    private Maximum ToMaximum(Visit end) =>
        new(PointAt(end.At), end.Value, Converged: end.IsFinite && end.Slope <= AcceptableSlope);

    private Bfgs BeginClimb(double[] start)
    {
        var longestStep = anglePerStep.Map(angle => LargestTurn / angle);
        return new Bfgs(Evaluate, StepsTo(start), longestStep);
    }

    private double[] StepsTo(double[] point)
    {
        var steps = new double[point.Length];
        for (var i = 0; i < steps.Length; i++)
        {
            var sine = 2 * (point[i] - coordinates[i].Min) / coordinates[i].Range - 1;
            var angle = Math.Asin(Math.Clamp(sine, -LargestStartingSine, LargestStartingSine));
            steps[i] = angle / anglePerStep[i];
        }

        return steps;
    }

    private double[] PointAt(double[] steps)
    {
        var point = new double[steps.Length];
        for (var i = 0; i < point.Length; i++)
        {
            var angle = steps[i] * anglePerStep[i];
            point[i] = coordinates[i].Min + 0.5 * coordinates[i].Range * (1 + Math.Sin(angle));
        }

        return point;
    }

    private Visit Evaluate(double[] steps)
    {
        var gradient = new double[steps.Length];
        var value = logLikelihood(PointAt(steps), gradient);

        // The chain rule turns the gradient in the coordinates into the gradient in the steps.
        var gradientInSteps = new double[steps.Length];
        for (var i = 0; i < steps.Length; i++)
        {
            var angle = steps[i] * anglePerStep[i];
            gradientInSteps[i] = gradient[i] * 0.5 * coordinates[i].Range * anglePerStep[i] * Math.Cos(angle);
        }

        return new Visit(steps, value, gradientInSteps);
    }
}
