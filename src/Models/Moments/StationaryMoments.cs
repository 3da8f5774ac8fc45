namespace RegimeMonitor.Models.Moments;

/// <summary>The first four moments of one series. One that does not exist is absent.</summary>
/// <param name="Mean">The mean.</param>
/// <param name="Variance">The variance.</param>
/// <param name="Skewness">The third central moment, in standard deviations.</param>
/// <param name="Kurtosis">The fourth likewise, which is 3 for a normal.</param>
internal sealed record SeriesMoments(double? Mean, double? Variance, double? Skewness, double? Kurtosis)
{
    /// <summary>Those of a sample, without its missing values.</summary>
    public static SeriesMoments Of(IEnumerable<double> sample)
    {
        double[] values = [.. sample.Where(double.IsFinite)];
        var mean = values.Average();
        return About(mean, Arrays.Of(MomentSystem.Orders, k => values.Average(value => Math.Pow(value - mean, k + 1))));
    }

    /// <summary>From as many of E[(y − origin)^k], k = 1, 2, …, as exist.</summary>
    internal static SeriesMoments About(double origin, double[] moments)
    {
        double? At(int order) => order <= moments.Length ? moments[order - 1] : null;
        var (first, second, third, fourth) = (At(1), At(2), At(3), At(4));
        var variance = second - first * first;
        return new(
            origin + first,
            variance,
            (third - 3 * first * second + 2 * first * first * first) / (variance * Math.Sqrt(variance ?? 1)),
            (fourth - 4 * first * third + 6 * first * first * second - 3 * first * first * first * first)
                / (variance * variance)
        );
    }
}

/// <summary>What a model implies for the long run.</summary>
/// <param name="Series">The moments of each series.</param>
/// <param name="SpectralRadii">Of the linear system of each order, where there is one. A moment exists only if its radius is below 1.</param>
/// <param name="Notes">Why a moment is absent, and what the figures assume.</param>
internal sealed record StationaryMoments(
    IReadOnlyList<SeriesMoments> Series,
    IReadOnlyList<double> SpectralRadii,
    IReadOnlyList<string> Notes
)
{
    /// <summary>Whether the variance exists, which is stability in mean square. Null where that is not known.</summary>
    public bool? IsStable { get; init; } = Series.All(series => series.Variance is not null);

    internal static StationaryMoments None(int series, string reason) =>
        new(Arrays.Of(series, _ => new SeriesMoments(null, null, null, null)), [], [reason]);

    internal StationaryMoments NotingIf(bool applies, string note) =>
        applies ? this with { Notes = [.. Notes, note] } : this;
}
