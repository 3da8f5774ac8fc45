using MathNet.Numerics;

namespace RegimeMonitor.Models.Distributions;

/// <summary>
/// The two-piece t of Fernández and Steel, moved to mean zero. With z = error + shift and f the density of the t, the
/// density is 2/(skew + 1/skew) times f(z·skew) left of the mode z = 0, and times f(z/skew) right of it. A skew below 1
/// makes the left tail the longer one.
/// </summary>
internal sealed class SkewStudentErrors : ErrorDistribution
{
    private readonly StudentErrors student;
    private readonly double skew;
    private readonly double logHeight;

    // This is the mean of z, so that the error's mean is zero.
    private readonly double shift;

    // This is P(z < 0).
    private readonly double leftMass;

    public SkewStudentErrors(double nu, double skew)
    {
        student = new StudentErrors(nu);
        this.skew = skew;
        logHeight = Math.Log(2 / (skew + 1 / skew));
        leftMass = 1 / (1 + skew * skew);
        shift = MomentAboutMode(1);
        Variance = Moment(2);
    }

    public override double Variance { get; }

    public override double Mode => -shift;

    /// <summary>The probability of the left piece, over the half that it has in the symmetric t.</summary>
    private double LeftWeight => 2 * leftMass;

    /// <summary>The probability of the right piece, over the half that it has in the symmetric t.</summary>
    private double RightWeight => 2 * (1 - leftMass);

    public override bool IsAllowedBy(Errors? kind) => skew == 1 ? student.IsAllowedBy(kind) : kind == Errors.SkewT;

    public override double LogDensity(double error) => logHeight + student.LogDensity(Unskewed(error));

    public override double LogDensitySlope(double error)
    {
        var stretch = IsLeftOfMode(error) ? skew : 1 / skew;
        return student.LogDensitySlope(Unskewed(error)) * stretch;
    }

    public override double Cdf(double error) =>
        IsLeftOfMode(error)
            ? LeftWeight * student.Cdf(Unskewed(error))
            : 1 - RightWeight * student.Cdf(-Unskewed(error));

    public override double PartialMean(double limit)
    {
        // Right of the mode, the partial mean of z is its whole mean less the part that lies above the limit.
        var ofStudent = student.PartialMean(Unskewed(limit));
        var ofZ = IsLeftOfMode(limit) ? LeftWeight / skew * ofStudent : shift + RightWeight * skew * ofStudent;
        return ofZ - shift * Cdf(limit);
    }

    /// <summary>Expands E[(z − shift)^order] by the binomial theorem.</summary>
    public override double Moment(int order)
    {
        if (order == 1)
        {
            return 0;
        }

        var sum = 0.0;
        for (var k = 0; k <= order; k++)
        {
            sum += SpecialFunctions.Binomial(order, k) * MomentAboutMode(k) * Math.Pow(-shift, order - k);
        }

        return sum;
    }

    public override double NormalScore(double error) =>
        IsLeftOfMode(error)
            ? student.ScoreOfTail(Unskewed(error), LeftWeight)
            : -student.ScoreOfTail(Unskewed(error), RightWeight);

    public override double Draw(Random random)
    {
        var size = Math.Abs(student.Draw(random));
        var fallsLeft = random.NextDouble() < leftMass;
        var z = size * (fallsLeft ? -1 / skew : skew);
        return z - shift;
    }

    private bool IsLeftOfMode(double error) => error + shift < 0;

    /// <summary>Gives the value of the symmetric t that an error corresponds to.</summary>
    private double Unskewed(double error)
    {
        var z = error + shift;
        return z < 0 ? z * skew : z / skew;
    }

    /// <summary>Gives E[z^order].</summary>
    private double MomentAboutMode(int order)
    {
        var right = Math.Pow(skew, order + 1);
        var left = Math.Pow(-1, order) / right;
        return student.AbsoluteMoment(order) * (right + left) / (skew + 1 / skew);
    }
}
