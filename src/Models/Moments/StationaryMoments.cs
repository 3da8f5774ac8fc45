namespace RegimeMonitor.Models.Moments;

/// <summary>What a model implies for the long run.</summary>
/// <param name="Series">The moments of each series.</param>
/// <param name="SpectralRadii">
/// The spectral radius of each order's <see cref="MomentSystem"/>, where the model has such systems. A moment exists
/// only if its radius is below 1.
/// </param>
/// <param name="Notes">Why a moment is absent, and what the figures assume.</param>
internal sealed record StationaryMoments(
    IReadOnlyList<SeriesMoments> Series,
    IReadOnlyList<double> SpectralRadii,
    IReadOnlyList<string> Notes
)
{
    /// <summary>Whether the variance exists, which is stability in mean square. Null means it is not known.</summary>
    public bool? IsStable { get; init; } = Series.All(series => series.Variance is not null);

    /// <summary>The answer of a model that can give no moments for any of its series.</summary>
    internal static StationaryMoments None(int series, string reason) =>
        new(Arrays.Of(series, _ => SeriesMoments.None), SpectralRadii: [], Notes: [reason]);

    internal StationaryMoments NotingIf(bool applies, string note) =>
        applies ? this with { Notes = [.. Notes, note] } : this;
}
