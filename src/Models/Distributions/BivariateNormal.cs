using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace RegimeMonitor.Models.Distributions;

/// <summary>
/// Two standard normals X and Y with a fixed correlation, by the method of Genz (2004): the derivative of Φ₂ in the
/// correlation is the density, so Φ₂ is its value at correlation 0 or ±1, whichever is nearer, plus a short integral.
/// </summary>
internal sealed class BivariateNormal
{
    private const double StrongCorrelation = 0.925;

    private static readonly GaussLegendreRule Rule = new(0, 1, 20);
    private static readonly double[] Weights = Rule.Weights;

    private readonly double correlation;
    private readonly double residual;
    private readonly bool isStrong;

    // The correlation at each node of the rule and, computed apart to keep its precision, one minus its square.
    private readonly (double Correlation, double Complement)[] nodes;

    /// <param name="correlation">The correlation r.</param>
    /// <param name="residual">√(1 − r²), which the caller knows more exactly than r tells.</param>
    public BivariateNormal(double correlation, double residual)
    {
        this.correlation = correlation;
        this.residual = residual;
        isStrong = Math.Abs(correlation) >= StrongCorrelation;
        nodes = Array.ConvertAll(Rule.Abscissas, x =>
        {
            var (sin, cos) = Math.SinCos(x * Math.Asin(Math.Clamp(correlation, -1, 1)));
            var complement = x * x * residual * residual;
            return isStrong ? (Math.Sqrt(1 - complement), complement) : (sin, cos * cos);
        });
    }

    /// <summary>P(X &lt; a, Y &lt; b) and P(X &lt; a, Y &gt; b). Neither is taken as the rest of the other.</summary>
    public (double Below, double Above) Split(double a, double b)
    {
        if (!isStrong)
        {
            var gain = GainOverIndependence(a, b);
            var marginal = Gauss.Cdf(a);
            return (Math.Max(0, marginal * Gauss.Cdf(b) + gain), Math.Max(0, marginal * Gauss.Cdf(-b) - gain));
        }

        var alignedB = correlation > 0 ? b : -b;
        var shortfall = ShortfallFromIdentity(a, alignedB);
        var together = Math.Max(0, Gauss.Cdf(Math.Min(a, alignedB)) - shortfall);
        var apart = Gauss.Between(alignedB, a) + shortfall;
        return correlation > 0 ? (together, apart) : (apart, together);
    }

    /// <summary>The integral of the density at (a, b) over correlations from 0 to r, taken in the angle asin r.</summary>
    private double GainOverIndependence(double a, double b)
    {
        var sum = 0.0;
        for (var i = 0; i < nodes.Length; i++)
        {
            sum += Weights[i] * Math.Exp((nodes[i].Correlation * a * b - 0.5 * (a * a + b * b)) / nodes[i].Complement);
        }

        return sum * Math.Asin(correlation) / Constants.Pi2;
    }

    /// <summary>The same integral from |r| to 1, taken in x = √(1 − r²).</summary>
    private double ShortfallFromIdentity(double a, double b)
    {
        var product = a * b;
        var distance = Math.Abs(a - b);
        var squared = distance * distance;
        var limit = residual * residual;
        var edge = residual == 0 ? 0 : Math.Exp(-0.5 * (squared / limit + product));
        if (edge == 0)
        {
            return 0;
        }

        // The integrand is exp(−(a−b)²/2x²), which no rule can follow near 0, times a smooth factor. That factor's
        // series 1 + c₂x² + c₄x⁴ is integrated exactly, and the rule takes only the remainder.
        var c2 = (4 - product) / 8;
        var c4 = c2 * (12 - product) / 16;
        var tail = Gauss.Cdf(-distance / residual);
        var moment0 =
            residual * edge - (tail == 0 ? 0 : distance * Constants.Sqrt2Pi * Math.Exp(Math.Log(tail) - 0.5 * product));
        var moment2 = (residual * limit * edge - squared * moment0) / 3;
        var moment4 = (residual * limit * limit * edge - squared * moment2) / 5;

        var remainder = 0.0;
        for (var i = 0; i < nodes.Length; i++)
        {
            var (r, x2) = nodes[i];
            var sharp = -0.5 * squared / x2;
            remainder +=
                Weights[i]
                * (
                    Math.Exp(sharp - product / (1 + r)) / r
                    - Math.Exp(sharp - 0.5 * product) * (1 + x2 * (c2 + c4 * x2))
                );
        }

        return Math.Max(0, moment0 + c2 * moment2 + c4 * moment4 + residual * remainder) / Constants.Pi2;
    }
}
