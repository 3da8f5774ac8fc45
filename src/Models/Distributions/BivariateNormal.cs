using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace RegimeMonitor.Models.Distributions;

/// <summary>
/// Two standard normals X and Y with a fixed correlation r, by the method of Genz (2004). The derivative of their
/// distribution function Φ₂ in the correlation is their density. So Φ₂ is its value at a correlation of 0, or of ±1 if
/// r is strong, plus a short integral of the density.
/// </summary>
internal sealed class BivariateNormal
{
    // Genz changes from the one integral to the other at this size of the correlation.
    private const double StrongCorrelation = 0.925;

    private static readonly GaussLegendreRule Rule = new(0, 1, order: 20);
    private static readonly double[] Weights = Rule.Weights;

    private readonly double correlation;
    private readonly double residual;
    private readonly bool isStrong;
    private readonly Node[] nodes;

    /// <param name="correlation">The correlation r.</param>
    /// <param name="residual">√(1 − r²), which the caller knows more exactly than it can be computed from r.</param>
    public BivariateNormal(double correlation, double residual)
    {
        this.correlation = correlation;
        this.residual = residual;
        isStrong = Math.Abs(correlation) >= StrongCorrelation;
        nodes = Array.ConvertAll(Rule.Abscissas, share => isStrong ? NodeFromOne(share) : NodeFromZero(share));
    }

    /// <summary>
    /// Gives P(X &lt; a, Y &lt; b) and P(X &lt; a, Y &gt; b). Each is computed directly, since a small probability
    /// would be lost if it were taken as the rest of the other.
    /// </summary>
    public (double Below, double Above) Split(double a, double b) => isStrong ? SplitStrong(a, b) : SplitWeak(a, b);

    private (double Below, double Above) SplitWeak(double a, double b)
    {
        var gain = GainOverIndependence(a, b);
        var marginal = Gauss.Cdf(a);
        var below = marginal * Gauss.Cdf(b) + gain;
        var above = marginal * Gauss.Cdf(-b) - gain;
        return (Math.Max(0, below), Math.Max(0, above));
    }

    private (double Below, double Above) SplitStrong(double a, double b)
    {
        // Turning the sign of Y makes a negative correlation positive, and swaps the two results.
        var alignedB = correlation > 0 ? b : -b;
        var shortfall = ShortfallFromIdentity(a, alignedB);
        var together = Math.Max(0, Gauss.Cdf(Math.Min(a, alignedB)) - shortfall);
        var apart = Gauss.Between(alignedB, a) + shortfall;
        return correlation > 0 ? (together, apart) : (apart, together);
    }

    /// <summary>Integrates the density at (a, b) over the correlations from 0 to r, in the angle asin r.</summary>
    private double GainOverIndependence(double a, double b)
    {
        var meanSquare = 0.5 * (a * a + b * b);
        var sum = 0.0;
        for (var i = 0; i < nodes.Length; i++)
        {
            var (r, complement) = nodes[i];
            sum += Weights[i] * Math.Exp((r * a * b - meanSquare) / complement);
        }

        return sum * Math.Asin(correlation) / Constants.Pi2;
    }

    /// <summary>Integrates the density at (a, b) over the correlations from |r| to 1, in x = √(1 − r²).</summary>
    /// <remarks>
    /// The integrand is a sharp factor exp(−(a − b)²/2x² − ab/2), which no rule can follow near x = 0, times a smooth
    /// one. The start of the smooth factor's series, 1 + c₂x² + c₄x⁴, is integrated exactly, and the rule takes only
    /// the remainder.
    /// </remarks>
    private double ShortfallFromIdentity(double a, double b)
    {
        var product = a * b;
        var gap = Math.Abs(a - b);
        var gapSquared = gap * gap;
        var residualSquared = residual * residual;

        // The sharp factor is largest at the end of the range, where x is the residual.
        var peak = residual == 0 ? 0 : Math.Exp(-0.5 * (gapSquared / residualSquared + product));
        if (peak == 0)
        {
            return 0;
        }

        // These are the integrals of the sharp factor times 1, x² and x⁴. Each follows by parts from the one before.
        var tail = Gauss.Cdf(-gap / residual);
        var tailTerm = tail == 0 ? 0 : gap * Constants.Sqrt2Pi * Math.Exp(Math.Log(tail) - 0.5 * product);
        var moment0 = residual * peak - tailTerm;
        var moment2 = (residual * residualSquared * peak - gapSquared * moment0) / 3;
        var moment4 = (residual * residualSquared * residualSquared * peak - gapSquared * moment2) / 5;

        var c2 = (4 - product) / 8;
        var c4 = c2 * (12 - product) / 16;
        var remainder = 0.0;
        for (var i = 0; i < nodes.Length; i++)
        {
            var (r, xSquared) = nodes[i];
            var exponent = -0.5 * gapSquared / xSquared;
            var integrand = Math.Exp(exponent - product / (1 + r)) / r;
            var series = Math.Exp(exponent - 0.5 * product) * (1 + xSquared * (c2 + c4 * xSquared));
            remainder += Weights[i] * (integrand - series);
        }

        return Math.Max(0, moment0 + c2 * moment2 + c4 * moment4 + residual * remainder) / Constants.Pi2;
    }

    /// <summary>Places a node a share of the way from a correlation of 0 to r, measured in the angle.</summary>
    private Node NodeFromZero(double share)
    {
        var (sin, cos) = Math.SinCos(share * Math.Asin(Math.Clamp(correlation, -1, 1)));
        return new Node(sin, cos * cos);
    }

    /// <summary>Places a node a share of the way from a correlation of 1 to |r|, measured in √(1 − r²).</summary>
    private Node NodeFromOne(double share)
    {
        var complement = share * share * residual * residual;
        return new Node(Math.Sqrt(1 - complement), complement);
    }

    /// <param name="Correlation">The correlation at one node of the rule.</param>
    /// <param name="Complement">One minus its square, which is computed apart to keep its precision.</param>
    private readonly record struct Node(double Correlation, double Complement);
}
