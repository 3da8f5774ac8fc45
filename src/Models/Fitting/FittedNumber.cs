namespace RegimeMonitor.Models.Fitting;

/// <summary>A number in a model's JSON that the search moves.</summary>
/// <param name="Name">The number's path, such as <c>scale[1]</c>.</param>
/// <param name="Value">The number at the maximum.</param>
/// <param name="Slopes">The number's derivative in each coordinate of the search.</param>
internal sealed record FittedNumber(string Name, double Value, double[] Slopes)
{
    // The step of the forward differences that give the slopes.
    private const double Step = 1e-6;

    // A slope below this share of the value is rounding.
    private const double NegligibleSlope = 1e-8;

    /// <summary>
    /// The number's own coordinate, which decides whether it has a standard error. A <see cref="Slot"/> builds only on
    /// earlier slots, so this is the last coordinate that moves the number.
    /// </summary>
    public int Owner { get; } =
        Array.FindLastIndex(Slopes, slope => Math.Abs(slope) > NegligibleSlope * Math.Abs(Value));

    /// <summary>Finds the numbers by nudging each coordinate in turn, and seeing what changes in the JSON.</summary>
    public static List<FittedNumber> AllAt(Likelihood likelihood, double[] point)
    {
        (string Path, double Value)[] NumbersWithNudge(int? axis)
        {
            var nudged = Arrays.Of(point.Length, i => point[i] + (i == axis ? Step : 0));
            return [.. JsonNumbers.Of(likelihood.ToModel(nudged).Describe())];
        }

        var numbers = NumbersWithNudge(axis: null);
        var numbersByAxis = Arrays.Of(point.Length, axis => NumbersWithNudge(axis).Map(number => number.Value));

        var fitted = new List<FittedNumber>();
        foreach (var (i, (path, value)) in numbers.Index())
        {
            var slopes = numbersByAxis.Map(nudged => (nudged[i] - value) / Step);
            fitted.Add(new FittedNumber(path, value, slopes));
        }

        return fitted.FindAll(number => number.Owner >= 0);
    }
}
