using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace RegimeMonitor.Models.Distributions;

/// <summary>The standard normal distribution: φ, Φ and Φ⁻¹.</summary>
internal static class Gauss
{
    public static double LogDensity(double x) => -0.5 * x * x - Constants.LogSqrt2Pi;

    public static double Density(double x) => Math.Exp(LogDensity(x));

    public static double Cdf(double x) => 0.5 * SpecialFunctions.Erfc(-x * Constants.Sqrt1Over2);

    /// <summary>Far out, where Φ underflows, it is taken from Mills' ratio.</summary>
    public static double LogCdf(double x) =>
        x > -37 ? Math.Log(Cdf(x)) : LogDensity(x) - Math.Log(-x - 1 / x + 2 / (x * x * x));

    public static double Quantile(double probability) => Normal.InvCDF(0, 1, probability);

    /// <summary>P(from &lt; X &lt; to), from the tail in which the difference keeps its precision.</summary>
    public static double Between(double from, double to) =>
        from >= to ? 0
        : from > 0 ? Cdf(-from) - Cdf(-to)
        : Cdf(to) - Cdf(from);

    /// <summary>The quantile of a probability so small that only its logarithm can be held.</summary>
    public static double FarQuantile(double logProbability)
    {
        // Solves Φ(−x) ≈ φ(x)/x, whose error is negligible this far out.
        var x = Math.Sqrt(-2 * logProbability);
        for (var pass = 0; pass < 4; pass++)
        {
            x = Math.Sqrt(-2 * (logProbability + Constants.LogSqrt2Pi + Math.Log(x)));
        }

        return -x;
    }
}
