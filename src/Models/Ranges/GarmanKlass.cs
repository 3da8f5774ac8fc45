namespace RegimeMonitor.Models.Ranges;

/// <summary>
/// Garman and Klass's estimate of a bar's variance: v = range²/2 − (2·ln 2 − 1)·return². The close before stands in
/// for the open, which vendors often get wrong.
/// </summary>
internal static class GarmanKlass
{
    // No range is below the size of its return, so v is at least this share of the squared return.
    public const double LeastShareOfSquare = 0.5 - WeightOfSquare;

    // This is 2·ln 2 − 1.
    private const double WeightOfSquare = 0.3862943611198906;

    // A fit needs so many ranges to learn from them, or one for every second return of a shorter sample.
    private const int EnoughRanges = 100;

    /// <summary>The range, raised to the size of the return if need be, or null if it is not known.</summary>
    public static double? RangeOf(in Observation observation)
    {
        if (observation.Range is not { } given || given <= 0)
        {
            return null;
        }

        // A range that is NaN, or whose square overflows or underflows, is as good as unknown.
        var range = Math.Max(given, Math.Abs(observation.Return));
        return double.IsNormal(range * range) ? range : null;
    }

    /// <summary>Gives v, or null if the range is not known.</summary>
    public static double? VarianceOf(in Observation observation) =>
        RangeOf(observation) is { } range
            ? 0.5 * range * range - WeightOfSquare * observation.Return * observation.Return
            : null;

    /// <summary>The range that gives this v with this return, or the narrowest that the return allows.</summary>
    public static double RangeFor(double variance, double value) =>
        Math.Max(Math.Abs(value), Math.Sqrt(2 * (variance + WeightOfSquare * value * value)));

    public static int CountRanges(Observation[] observations) => observations.Count(one => RangeOf(one) is not null);

    public static bool HasEnoughRanges(Observation[] observations) =>
        CountRanges(observations) >= Math.Min(EnoughRanges, observations.Length / 2);
}
