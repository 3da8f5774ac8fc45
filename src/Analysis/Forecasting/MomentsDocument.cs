using System.Text.Json;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>
/// What <c>moments --json</c> prints. Each array has a value for each series, and null where the moment does not exist.
/// </summary>
internal sealed record MomentsDocument(double?[] Mean, double?[] Variance, double?[] Skewness, double?[] Kurtosis)
    : IMessage
{
    public bool? Stable { get; init; }

    public IReadOnlyList<double>? SpectralRadius { get; init; }

    public IReadOnlyList<string>? Notes { get; init; }

    public static MomentsDocument Of(IReadOnlyList<SeriesMoments> series) =>
        new(
            [.. series.Select(one => IfFinite(one.Mean))],
            [.. series.Select(one => IfFinite(one.Variance))],
            [.. series.Select(one => IfFinite(one.Skewness))],
            [.. series.Select(one => IfFinite(one.Kurtosis))]
        );

    public static MomentsDocument Of(StationaryMoments moments) =>
        Of(moments.Series) with
        {
            Stable = moments.IsStable,
            SpectralRadius = moments.SpectralRadii,
            Notes = moments.Notes,
        };

    public byte[] Encode() => JsonSerializer.SerializeToUtf8Bytes(this, MessageJson.Wire.MomentsDocument);

    /// <summary>Gives null for an infinite moment, since JSON has no way to write one.</summary>
    private static double? IfFinite(double? moment) => moment is { } value && double.IsFinite(value) ? value : null;
}

/// <summary>A fitted model's moments beside those of its sample.</summary>
internal sealed record MomentCheck(MomentsDocument Model, MomentsDocument Sample);
