using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace RegimeMonitor.Models.Distributions;

/// <summary>The standard normal distribution: its density φ, its distribution function Φ, and Φ⁻¹.</summary>
internal static class Gauss
{
    // Φ is about 1e-300 here, and underflows a little further out.
    private const double FarTail = -37;

    private const int FarQuantilePasses = 4;

    public static double LogDensity(double x) => -0.5 * x * x - Constants.LogSqrt2Pi;

    public static double Density(double x) => Math.Exp(LogDensity(x));

    public static double Cdf(double x) => 0.5 * SpecialFunctions.Erfc(-x * Constants.Sqrt1Over2);

    /// <summary>Gives ln Φ(x), which stays finite where Φ(x) underflows.</summary>
    public static double LogCdf(double x)
    {
        if (x > FarTail)
        {
            return Math.Log(Cdf(x));
        }

        // This is the start of the series for φ(x)/Φ(x), the inverse of Mills' ratio.
        var densityOverCdf = -x - 1 / x + 2 / (x * x * x);
        return LogDensity(x) - Math.Log(densityOverCdf);
    }

    public static double Quantile(double probability) => Normal.InvCDF(mean: 0, stddev: 1, probability);

    /// <summary>Gives P(from &lt; X &lt; to), from the tail in which the difference keeps its precision.</summary>
    public static double Between(double from, double to)
    {
        if (from >= to)
        {
            return 0;
        }

        return from > 0 ? Cdf(-from) - Cdf(-to) : Cdf(to) - Cdf(from);
    }

    /// <summary>Gives the quantile of a probability so small that only its logarithm can be held.</summary>
    public static double FarQuantile(double logProbability)
    {
        // This solves Φ(−x) ≈ φ(x)/x by iteration. The approximation's error is negligible this far out.
        var x = Math.Sqrt(-2 * logProbability);
        for (var pass = 0; pass < FarQuantilePasses; pass++)
        {
            x = Math.Sqrt(-2 * (logProbability + Constants.LogSqrt2Pi + Math.Log(x)));
        }

        return -x;
    }
}
