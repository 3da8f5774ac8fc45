using MathNet.Numerics;

namespace RegimeMonitor.Models.Distributions;

/// <summary>The two-piece t of Fernández and Steel, moved to mean zero. A skew below 1 makes the left tail the longer one.</summary>
internal sealed class SkewStudentErrors : ErrorDistribution
{
    private readonly StudentErrors student;
    private readonly double skew;
    private readonly double logHeight;

    // The mean of the two pieces, z = error + shift, whose mode is at zero.
    private readonly double shift;
    private readonly double leftMass;

    public SkewStudentErrors(double nu, double skew)
    {
        (student, this.skew) = (new StudentErrors(nu), skew);
        (logHeight, leftMass, shift) = (Math.Log(2 / (skew + 1 / skew)), 1 / (1 + skew * skew), MomentAboutMode(1));
        Variance = Moment(2);
    }

    public override double Variance { get; }

    public override double Mode => -shift;

    public override bool IsAllowedBy(Errors? kind) => skew == 1 ? student.IsAllowedBy(kind) : kind == Errors.SkewT;

    public override double Moment(int order) =>
        order == 1
            ? 0
            : Enumerable
                .Range(0, order + 1)
                .Sum(k => SpecialFunctions.Binomial(order, k) * MomentAboutMode(k) * Math.Pow(-shift, order - k));

    public override double LogDensity(double error) => logHeight + student.LogDensity(Unskewed(error));

    public override double LogDensitySlope(double error) =>
        student.LogDensitySlope(Unskewed(error)) * (error + shift < 0 ? skew : 1 / skew);

    public override double Cdf(double error) =>
        error + shift < 0
            ? 2 * leftMass * student.Cdf(Unskewed(error))
            : 1 - 2 * (1 - leftMass) * student.Cdf(-Unskewed(error));

    public override double PartialMean(double limit)
    {
        var partial = student.PartialMean(Unskewed(limit));
        return (limit + shift < 0 ? 2 * leftMass / skew * partial : shift + 2 * (1 - leftMass) * skew * partial)
            - shift * Cdf(limit);
    }

    public override double NormalScore(double error) =>
        error + shift < 0
            ? student.ScoreOfTail(Unskewed(error), 2 * leftMass)
            : -student.ScoreOfTail(Unskewed(error), 2 * (1 - leftMass));

    public override double Draw(Random random) =>
        Math.Abs(student.Draw(random)) * (random.NextDouble() < leftMass ? -1 / skew : skew) - shift;

    private double Unskewed(double error) => error + shift is var z && z < 0 ? z * skew : z / skew;

    private double MomentAboutMode(int order) =>
        student.AbsoluteMoment(order)
        * (Math.Pow(skew, order + 1) + Math.Pow(-1, order) / Math.Pow(skew, order + 1))
        / (skew + 1 / skew);
}
