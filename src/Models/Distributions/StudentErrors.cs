using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace RegimeMonitor.Models.Distributions;

/// <summary>Student's t with ν degrees of freedom and unit scale, so its variance is above one.</summary>
internal sealed class StudentErrors(double nu) : ErrorDistribution
{
    // A tail probability below this is close to underflow, and is taken in logarithms.
    private const double SmallestTail = 1e-280;

    private readonly double logPeak =
        SpecialFunctions.GammaLn((nu + 1) / 2) - SpecialFunctions.GammaLn(nu / 2) - 0.5 * Math.Log(nu * Math.PI);

    public override double Variance => nu / (nu - 2);

    public override bool IsAllowedBy(Errors? kind) => kind != Errors.Normal;

    public override double LogDensity(double error) => logPeak - 0.5 * (nu + 1) * Math.Log(1 + error * error / nu);

    public override double LogDensitySlope(double error) => -(nu + 1) * error / (nu + error * error);

    public override double Cdf(double error) => error <= 0 ? Tail(error) : 1 - Tail(error);

    public override double PartialMean(double limit) => -(nu + limit * limit) / (nu - 1) * Density(limit);

    /// <summary>By symmetry an odd moment is zero, but only if it exists: otherwise the NaN is passed on.</summary>
    public override double Moment(int order) => AbsoluteMoment(order) * (int.IsEvenInteger(order) ? 1 : 0);

    /// <summary>Gives E[|e|^order], or NaN if that does not exist.</summary>
    public double AbsoluteMoment(int order)
    {
        if (order >= nu)
        {
            return double.NaN;
        }

        return order switch
        {
            0 => 1,
            1 => -2 * PartialMean(0),
            _ => AbsoluteMoment(order - 2) * nu * (order - 1) / (nu - order),
        };
    }

    public override double NormalScore(double error)
    {
        // A large error's distribution function rounds to 1, so its score is mirrored from the lower tail.
        var lowerScore = ScoreOfTail(error, weight: 1);
        return error > 0 ? -lowerScore : lowerScore;
    }

    /// <summary>Gives Φ⁻¹ of <paramref name="weight"/> · P(e &lt; −|error|).</summary>
    public double ScoreOfTail(double error, double weight)
    {
        var tail = Tail(error);
        return tail > SmallestTail
            ? Gauss.Quantile(weight * tail)
            : Gauss.FarQuantile(Math.Log(weight) + LogFarTail(error));
    }

    public override double Draw(Random random) => StudentT.Sample(random, location: 0, scale: 1, nu);

    /// <summary>Gives P(e &lt; −|error|).</summary>
    private double Tail(double error)
    {
        var square = error * error;
        if (square < 1)
        {
            // Near zero ν/(ν + e²) rounds to 1, so the probability between the two tails is computed instead.
            var between = SpecialFunctions.BetaRegularized(0.5, nu / 2, square / (nu + square));
            return 0.5 - 0.5 * between;
        }

        return 0.5 * SpecialFunctions.BetaRegularized(nu / 2, 0.5, nu / (nu + square));
    }

    /// <summary>Gives the log of <see cref="Tail"/> where that underflows, as the density times Mills' ratio.</summary>
    private double LogFarTail(double error)
    {
        var millsRatio = (nu + error * error) / (nu * Math.Abs(error));
        return LogDensity(error) + Math.Log(millsRatio);
    }
}
