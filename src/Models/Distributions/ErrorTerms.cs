using System.Runtime.Intrinsics;

namespace RegimeMonitor.Models.Distributions;

/// <summary>
/// An error distribution whose parameters a search moves. The t has no closed derivatives in ν or the skew, so those
/// are taken as differences from a distribution in which that parameter is nudged.
/// </summary>
internal sealed class ErrorTerms
{
    // The skew is nudged by this share of itself.
    private const double Step = 1e-6;

    // The nudge to ν is this many steps, as a share of its distance from 2.
    private const double StepsInNu = 10;

    // There is one for each parameter that the search moves, with that of ν first.
    private readonly Nudge[] nudges = [];

    public ErrorTerms(Real? nu, Real? skew)
    {
        Nu = nu?.Value;
        Skew = skew?.Value;
        Errors = ErrorDistribution.Of(Nu, Skew);
        if (nu is { IsConstant: false } movingNu)
        {
            var size = Step * (movingNu.Value - 2) * StepsInNu;
            nudges = [new Nudge(movingNu, size, ErrorDistribution.Of(Nu + size, Skew))];
        }

        if (skew is { IsConstant: false } movingSkew)
        {
            var size = Step * movingSkew.Value;
            nudges = [.. nudges, new Nudge(movingSkew, size, ErrorDistribution.Of(Nu, Skew + size))];
        }
    }

    public double? Nu { get; }

    public double? Skew { get; }

    /// <summary>The distribution at the search's point.</summary>
    public ErrorDistribution Errors { get; }

    public Real Variance => WithShapeSlopes(Errors.Variance, at: 0, static (errors, _) => errors.Variance);

    public Real LogDensity(Real error)
    {
        var logDensity = Real.Of(Errors.LogDensity(error.Value), error, Errors.LogDensitySlope(error.Value));
        return WithShapeSlopes(logDensity, error.Value, static (errors, at) => errors.LogDensity(at));
    }

    public Real NormalScore(Real error)
    {
        var value = Errors.NormalScore(error.Value);
        var slope = error.IsConstant ? 0 : Errors.NormalScoreSlope(error.Value, value);
        var score = Real.Of(value, error, slope);
        return WithShapeSlopes(score, error.Value, static (errors, at) => errors.NormalScore(at));
    }

    /// <summary>
    /// Gives four derivatives: those of the log density and of the normal score in ν, and then those in the skew. They
    /// are zero for a parameter that the errors do not have.
    /// </summary>
    public Vector256<double> ShapeSlopes(double error)
    {
        Vector128<double> ValuesUnder(ErrorDistribution errors) =>
            Vector128.Create(errors.LogDensity(error), errors.NormalScore(error));

        var here = ValuesUnder(Errors);
        Vector128<double> SlopesFrom(Nudge nudge) => (ValuesUnder(nudge.Errors) - here) / nudge.Size;

        var inNu = nudges.Length > 0 ? SlopesFrom(nudges[0]) : Vector128<double>.Zero;
        var inSkew = nudges.Length > 1 ? SlopesFrom(nudges[1]) : Vector128<double>.Zero;
        return Vector256.Create(inNu, inSkew);
    }

    /// <summary>Makes the result of a function of the distribution depend on ν and the skew.</summary>
    /// <param name="result">The function's value under <see cref="Errors"/>.</param>
    /// <param name="at">The error at which it was taken.</param>
    /// <param name="function">Computes it under another distribution.</param>
    private Real WithShapeSlopes(Real result, double at, Func<ErrorDistribution, double, double> function)
    {
        foreach (var nudge in nudges)
        {
            var slope = (function(nudge.Errors, at) - result.Value) / nudge.Size;
            result = result.DependingOn(nudge.Parameter, slope);
        }

        return result;
    }

    /// <summary>The distribution that results when one parameter is raised by a small amount.</summary>
    private readonly record struct Nudge(Real Parameter, double Size, ErrorDistribution Errors);
}
