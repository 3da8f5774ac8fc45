using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace RegimeMonitor.Models.Distributions;

/// <summary>Student's t with unit scale, so its variance is above one.</summary>
internal sealed class StudentErrors(double nu) : ErrorDistribution
{
    private const double SmallestTail = 1e-280;

    private readonly double logPeak =
        SpecialFunctions.GammaLn((nu + 1) / 2) - SpecialFunctions.GammaLn(nu / 2) - 0.5 * Math.Log(nu * Math.PI);

    public override double Variance => nu / (nu - 2);

    public override bool IsAllowedBy(Errors? kind) => kind != Errors.Normal;

    public override double LogDensity(double error) => logPeak - 0.5 * (nu + 1) * Math.Log(1 + error * error / nu);

    public override double LogDensitySlope(double error) => -(nu + 1) * error / (nu + error * error);

    public override double Cdf(double error) => error <= 0 ? Tail(error) : 1 - Tail(error);

    public override double PartialMean(double limit) => -(nu + limit * limit) / (nu - 1) * Density(limit);

    public override double NormalScore(double error) =>
        // The lower tail keeps its precision; the upper one rounds to 1.
        error > 0
            ? -ScoreOfTail(error, 1)
            : ScoreOfTail(error, 1);

    /// <summary>Φ⁻¹ of <paramref name="weight"/> · P(e &lt; −|error|).</summary>
    public double ScoreOfTail(double error, double weight) =>
        Tail(error) is > SmallestTail and var tail
            ? Gauss.Quantile(weight * tail)
            : Gauss.FarQuantile(Math.Log(weight) + LogFarTail(error));

    public override double Moment(int order) => AbsoluteMoment(order) * (1 - order % 2);

    /// <summary>E[|e|^order].</summary>
    public double AbsoluteMoment(int order) =>
        order switch
        {
            _ when order >= nu => double.NaN,
            0 => 1,
            1 => -2 * PartialMean(0),
            _ => AbsoluteMoment(order - 2) * nu * (order - 1) / (nu - order),
        };

    public override double Draw(Random random) => StudentT.Sample(random, 0, 1, nu);

    /// <summary>P(e &lt; −|error|).</summary>
    private double Tail(double error)
    {
        // Near zero ν/(ν + e²) rounds to 1, so the centre is measured instead.
        var square = error * error;
        return square < 1
            ? 0.5 - 0.5 * SpecialFunctions.BetaRegularized(0.5, nu / 2, square / (nu + square))
            : 0.5 * SpecialFunctions.BetaRegularized(nu / 2, 0.5, nu / (nu + square));
    }

    /// <summary>The log of <see cref="Tail"/> where that underflows, from Mills' ratio.</summary>
    private double LogFarTail(double error) =>
        LogDensity(error) + Math.Log((nu + error * error) / (nu * Math.Abs(error)));
}
