using System.Runtime.Intrinsics;
using MathNet.Numerics.RootFinding;

namespace RegimeMonitor.Models.Distributions;

/// <summary>The distribution of a return's error e, with mean zero and unit scale.</summary>
internal abstract class ErrorDistribution : Shape
{
    // The table of errors by score holds asinh(e), which grows slowly enough for a polynomial even in the tail of a t.
    private const double LargestAsinh = 100;
    private const double RootAccuracy = 1e-9;
    private const int MostRootIterations = 200;
    private const double TableTolerance = 1e-6;

    private SmoothTable? asinhByScore;

    public override double Variance => Moment(2);

    /// <summary>Where the density peaks, and may have a kink.</summary>
    public virtual double Mode => 0;

    /// <summary>Chooses normal errors if there is no ν, t errors if there is no skew, and else skew-t errors.</summary>
    /// <exception cref="ModelException">A parameter is out of range.</exception>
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
        if (nu is null)
        {
            return NormalErrors.Instance;
        }

        return skew is null ? new StudentErrors(nu.Value) : new SkewStudentErrors(nu.Value, skew.Value);
    }

    /// <summary>Whether it needs no fat tails and no skew beyond what errors of this kind can have.</summary>
    public abstract bool IsAllowedBy(Errors? kind);

    public override ShapeValues At(double limit) => new(Density(limit), Cdf(limit), PartialMean(limit));

    public double Density(double error) => Math.Exp(LogDensity(error));

    public abstract double LogDensity(double error);

    /// <summary>Gives the derivative of <see cref="LogDensity"/>.</summary>
    public abstract double LogDensitySlope(double error);

    /// <summary>Gives P(e &lt; <paramref name="error"/>).</summary>
    public abstract double Cdf(double error);

    /// <summary>Gives E[e; e &lt; <paramref name="limit"/>].</summary>
    public abstract double PartialMean(double limit);

    /// <summary>Gives E[e^order] for an order up to 4, or NaN if that moment does not exist.</summary>
    public abstract double Moment(int order);

    /// <summary>Gives Φ⁻¹(F(error)), the standard normal value that has the same rank as the error.</summary>
    public abstract double NormalScore(double error);

    /// <summary>Gives the derivative of <see cref="NormalScore"/>, whose value the caller already has.</summary>
    public virtual double NormalScoreSlope(double error, double score) =>
        Math.Exp(LogDensity(error) - Gauss.LogDensity(score));

    /// <summary>Gives the error that has this <see cref="NormalScore"/>.</summary>
    public virtual double WithScore(double score)
    {
        asinhByScore ??= TabulateAsinhByScore();
        return Math.Sinh(asinhByScore.At(score)[0]);
    }

    public abstract double Draw(Random random);

    private SmoothTable TabulateAsinhByScore() =>
        new(
            score => Vector256.CreateScalar(SolveForAsinh(score)),
            centre: NormalScore(Mode),
            unit: 2,
            Vector256.Create(TableTolerance)
        );

    private double SolveForAsinh(double score)
    {
        double Miss(double asinh) => NormalScore(Math.Sinh(asinh)) - score;

        return Brent.FindRoot(Miss, -LargestAsinh, LargestAsinh, RootAccuracy, MostRootIterations);
    }
}
