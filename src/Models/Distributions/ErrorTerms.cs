using System.Runtime.Intrinsics;

namespace RegimeMonitor.Models.Distributions;

/// <summary>An error distribution whose parameters a search moves. The t has no closed derivatives in them, so those are differences.</summary>
internal sealed class ErrorTerms
{
    private const double Step = 1e-6;

    private readonly (Real Parameter, ErrorDistribution Nudged, double By)[] nudges;

    public ErrorTerms(Real? nu, Real? skew)
    {
        (Nu, Skew, Errors) = (nu?.Value, skew?.Value, ErrorDistribution.Of(nu?.Value, skew?.Value));
        var (byNu, bySkew) = (Step * (Nu - 2) * 10 ?? 0, Step * Skew ?? 0);
        nudges =
        [
            .. nu is { IsConstant: false }
                ? [(nu.Value, ErrorDistribution.Of(Nu + byNu, Skew), byNu)]
                : Array.Empty<(Real, ErrorDistribution, double)>(),
            .. skew is { IsConstant: false }
                ? [(skew.Value, ErrorDistribution.Of(Nu, Skew + bySkew), bySkew)]
                : Array.Empty<(Real, ErrorDistribution, double)>(),
        ];
    }

    public double? Nu { get; }

    public double? Skew { get; }

    public ErrorDistribution Errors { get; }

    public Real Variance => Vary(Errors.Variance, 0, static (errors, _) => errors.Variance);

    public Real LogDensity(Real error) =>
        Vary(
            Real.Of(Errors.LogDensity(error.Value), error, Errors.LogDensitySlope(error.Value)),
            error.Value,
            static (errors, at) => errors.LogDensity(at)
        );

    public Real NormalScore(Real error)
    {
        var score = Errors.NormalScore(error.Value);
        return Vary(
            Real.Of(score, error, error.IsConstant ? 0 : Errors.NormalScoreSlope(error.Value, score)),
            error.Value,
            static (errors, at) => errors.NormalScore(at)
        );
    }

    /// <summary>The derivatives of the log density and of the normal score: first in the degrees of freedom, and then in the skew.</summary>
    public Vector256<double> ShapeSlopes(double error)
    {
        Vector128<double> Of(ErrorDistribution errors) =>
            Vector128.Create(errors.LogDensity(error), errors.NormalScore(error));
        Vector128<double> In(int index, Vector128<double> here) =>
            index < nudges.Length ? (Of(nudges[index].Nudged) - here) / nudges[index].By : default;
        return Of(Errors) is var values ? Vector256.Create(In(0, values), In(1, values)) : default;
    }

    private Real Vary(Real result, double at, Func<ErrorDistribution, double, double> function)
    {
        foreach (var (parameter, nudged, by) in nudges)
        {
            result = result.DependingOn(parameter, (function(nudged, at) - result.Value) / by);
        }

        return result;
    }
}
