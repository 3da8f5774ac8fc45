using System.Runtime.Intrinsics;
using MathNet.Numerics.RootFinding;

namespace RegimeMonitor.Models.Distributions;

/// <summary>The distribution of a return's error, with mean zero and unit scale.</summary>
internal abstract class ErrorDistribution : Shape
{
    private SmoothTable? byScore;

    public override double Variance => Moment(2);

    /// <summary>Where the density peaks, and may have a kink.</summary>
    public virtual double Mode => 0;

    /// <summary>Normal without degrees of freedom, and symmetric without a skew.</summary>
    /// <exception cref="ModelException">Either is out of range.</exception>
    public static ErrorDistribution Of(double? nu, double? skew)
    {
        ModelException.Unless(
            nu is null or (> 2 and <= 1000),
            "'nu' must be above 2, where the variance exists, and at most 1000"
        );
        ModelException.Unless(
            skew is null || (nu is not null && skew is >= 0.1 and <= 10),
            "'skew' must be from 0.1 to 10, and needs 'nu'"
        );
        return nu is null ? NormalErrors.Instance
            : skew is null ? new StudentErrors(nu.Value)
            : new SkewStudentErrors(nu.Value, skew.Value);
    }

    public override ShapeValues At(double limit) => new(Density(limit), Cdf(limit), PartialMean(limit));

    /// <summary>Whether it needs no fat tails and no skew beyond what errors of this kind can have.</summary>
    public abstract bool IsAllowedBy(Errors? kind);

    public double Density(double error) => Math.Exp(LogDensity(error));

    public abstract double Cdf(double error);

    /// <summary>E[e; e &lt; <paramref name="limit"/>].</summary>
    public abstract double PartialMean(double limit);

    /// <summary>E[e^order], up to the fourth. NaN where it does not exist.</summary>
    public abstract double Moment(int order);

    public abstract double LogDensity(double error);

    /// <summary>The derivative of <see cref="LogDensity"/>.</summary>
    public abstract double LogDensitySlope(double error);

    /// <summary>The standard normal value with the same rank as <paramref name="error"/>.</summary>
    public abstract double NormalScore(double error);

    /// <summary>The derivative of <see cref="NormalScore"/>, given its value.</summary>
    public virtual double NormalScoreSlope(double error, double score) =>
        Math.Exp(LogDensity(error) - Gauss.LogDensity(score));

    /// <summary>The inverse of <see cref="NormalScore"/>.</summary>
    public virtual double WithScore(double score) => Math.Sinh((byScore ??= TabulateByScore()).At(score)[0]);

    public abstract double Draw(Random random);

    private SmoothTable TabulateByScore() =>
        new(
            score =>
                Vector256.CreateScalar(Brent.FindRoot(x => NormalScore(Math.Sinh(x)) - score, -100, 100, 1e-9, 200)),
            NormalScore(Mode),
            2,
            Vector256.Create(1e-6)
        );
}
