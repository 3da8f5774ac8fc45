namespace RegimeMonitor.Models.Fitting;

/// <summary>Lists a fit's estimates with their standard errors, and says why any of them has none.</summary>
internal sealed class Diagnosis
{
    // The observed information costs four gradients for each coordinate.
    private const int MostCoordinatesForErrors = 120;

    // The endings of the warnings that are about a lack of standard errors.
    private const string NoStandardError = "no standard error";
    private const string ByTheBootstrap = "by the bootstrap";

    private readonly List<FittedNumber> numbers;
    private readonly Curvature curvature;

    private Diagnosis(List<FittedNumber> numbers, Curvature curvature)
    {
        this.numbers = numbers;
        this.curvature = curvature;
    }

    /// <summary>The fit with its estimates, their covariance, and the warnings about them.</summary>
    public static ModelFit AddTo(ModelFit fit, Likelihood likelihood, Maximum best)
    {
        var axes = likelihood.Space.Axes;
        var isTooLarge = axes.Count > MostCoordinatesForErrors;
        var numbers = FittedNumber.AllAt(likelihood, best.Point);
        var curvature = isTooLarge ? Curvature.Unknown : Curvature.At(best, likelihood.Evaluate, axes);
        var diagnosis = new Diagnosis(numbers, curvature);

        List<string> warnings = [.. fit.Warnings, .. diagnosis.WarnOfCoordinates(axes, best.Point)];
        if (isTooLarge)
        {
            warnings.Add(
                $"a model of more than {MostCoordinatesForErrors} parameters has standard errors only {ByTheBootstrap}"
            );
        }

        return fit with
        {
            Estimates = numbers.ConvertAll(number => diagnosis.ToEstimate(number, fit)),
            Covariance = diagnosis.Covariance,
            Warnings = warnings,
        };
    }

    /// <summary>What is left of a fit's warnings once every estimate has a standard error from the bootstrap.</summary>
    public static IEnumerable<string> WarningsAfterBootstrap(IEnumerable<string> warnings) =>
        warnings
            .Where(warning => !warning.EndsWith(ByTheBootstrap, StringComparison.Ordinal))
            .Select(WithoutClauseOnError);

    private static string WithoutClauseOnError(string warning)
    {
        var clauses = warning.Split(", and ");
        var endsWithClauseOnError =
            clauses.Length == 2 && clauses[1].EndsWith(NoStandardError, StringComparison.Ordinal);
        return endsWithClauseOnError ? clauses[0] : warning;
    }

    /// <summary>The members and factors that the indices of a path stand for, or null if they stand for none.</summary>
    private static string? ColumnsOf(string path, ModelFit fit)
    {
        if (fit.Options.Basket is not { } basket)
        {
            return null;
        }

        var axes = fit.Model.IndicesOf(JsonNumbers.ParameterOf(path));
        var names = new List<string>();
        foreach (var (axis, index) in axes.Zip(JsonNumbers.IndicesOf(path)))
        {
            if (axis != Axis.Other)
            {
                names.Add(axis == Axis.Member ? basket.Members[index] : basket.Factors[index]);
            }
        }

        var columns = string.Join(", ", names);
        return columns == "" ? null : columns;
    }

    private Estimate ToEstimate(FittedNumber number, ModelFit fit)
    {
        var variance = curvature.Covariance(number, number);
        double? standardError = variance > 0 ? Math.Sqrt(variance.Value) : null;
        return new Estimate(number.Name, number.Value, standardError) { Columns = ColumnsOf(number.Name, fit) };
    }

    private double? Covariance(string firstName, string secondName)
    {
        var first = numbers.Find(number => number.Name == firstName);
        var second = numbers.Find(number => number.Name == secondName);
        return first is null || second is null ? null : curvature.Covariance(first, second);
    }

    private IEnumerable<string> WarnOfCoordinates(IReadOnlyList<Coordinate> axes, double[] point)
    {
        foreach (var axis in curvature.Flat)
        {
            yield return $"the likelihood is flat in {NameOf(axis)}: "
                + $"the data does not determine it, and it has {NoStandardError}";
        }

        for (var axis = 0; axis < axes.Count; axis++)
        {
            if (axes[axis].IsAtBound(point[axis]) && !curvature.Flat.Contains(axis))
            {
                yield return $"{NameOf(axis)} is at its bound, and has {NoStandardError}";
            }
        }
    }

    /// <summary>Names a coordinate. One that sets <c>rho[0]</c> and <c>rho[1]</c> is <c>rho</c>.</summary>
    private string NameOf(int axis)
    {
        var owned = numbers.FindAll(number => number.Owner == axis).ConvertAll(number => number.Name);
        if (owned is [])
        {
            var firstMoved = numbers.Find(number => number.Slopes[axis] != 0);
            return firstMoved?.Name ?? "a parameter";
        }

        var lastBracket = owned[0].LastIndexOf('[');
        if (lastBracket < 0)
        {
            return owned[0];
        }

        var stem = owned[0][..lastBracket];
        var isShared = owned.Skip(1).Contains($"{stem}[1]");
        return isShared ? stem : owned[0];
    }
}
