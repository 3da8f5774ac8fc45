using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Graded;

/// <summary>A standard normal density at the twelve nodes round its centre, as three vectors of four.</summary>
/// <remarks>
/// If the centre lies a fraction f past a node, the density k nodes on from that one is
/// φ(k − f) = φ(k)·exp(−f²/2)·exp(f)^k. So from k = −5 to 6 it is φ(k) times a geometric series, whose first term is
/// the <i>height</i> exp(−f²/2 − 5f) and whose <i>ratio</i> is exp(f). Two exponentials thus give all twelve values.
/// </remarks>
internal readonly record struct ShockKernel(Vector256<double> First, Vector256<double> Second, Vector256<double> Third)
{
    public const int Width = 12;

    /// <summary>How many of the twelve lie before the node that the centre has passed.</summary>
    public const int Before = 5;

    private static readonly double ExpOfHalf = Math.Exp(0.5);
    private static readonly double ExpOfMinusEighth = Math.Exp(-0.125);

    private static readonly Vector256<double> FirstDensities = DensitiesFrom(-Before);
    private static readonly Vector256<double> SecondDensities = DensitiesFrom(-Before + FactorGrid.Lanes);
    private static readonly Vector256<double> ThirdDensities = DensitiesFrom(-Before + 2 * FactorGrid.Lanes);

    /// <summary>The first of the twelve nodes round a centre, which is counted in nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FirstNode(double centre) => double.ConvertToIntegerNative<int>(centre) - Before;

    /// <summary>The height and the ratio for each of four centres.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector256<double> Height, Vector256<double> Ratio) Prepare(Vector256<double> centres)
    {
        // In terms of d = f − ½ the exponents are small enough for a short series:
        //     ratio  = exp(d/2)² · exp(½)
        //     height = exp(−d²/2) · exp(−⅛) / (exp(d/2) · ratio⁵)
        var d = centres - Vector256.Floor(centres) - Vector256.Create(0.5);
        var expOfHalfD = SmallExp(0.5 * d);
        var ratio = expOfHalfD * expOfHalfD * ExpOfHalf;
        var ratioSquared = ratio * ratio;
        var height = SmallExp(-0.5 * d * d) * ExpOfMinusEighth / (expOfHalfD * ratioSquared * ratioSquared * ratio);
        return (height, ratio);
    }

    /// <summary>The twelve values for one centre. Multiplying the height by a weight multiplies them all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ShockKernel Of(double height, double ratio)
    {
        var ratioSquared = ratio * ratio;
        var ratioToFourth = ratioSquared * ratioSquared;
        var firstTwoTerms = Vector128.Create(height, height * ratio);
        var firstFourTerms = Vector256.Create(firstTwoTerms, firstTwoTerms * ratioSquared);
        return new ShockKernel(
            firstFourTerms * FirstDensities,
            firstFourTerms * (ratioToFourth * SecondDensities),
            firstFourTerms * (ratioToFourth * ratioToFourth * ThirdDensities)
        );
    }

    /// <summary>
    /// exp(x) from its series up to x⁸, which is exact to ten digits for |x| ≤ ¼. The terms are grouped so that the
    /// processor can work on several at once.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> SmallExp(Vector256<double> x)
    {
        var square = x * x;
        var terms0To1 = Vector256<double>.One + x;
        var terms2To3 = Vector256.Create(1.0 / 2) + x * (1.0 / 6);
        var terms4To5 = Vector256.Create(1.0 / 24) + x * (1.0 / 120);
        var terms6To8 = Vector256.Create(1.0 / 720) + x * (1.0 / 5040) + square * (1.0 / 40320);
        var terms0To3 = terms0To1 + square * terms2To3;
        var terms4To8 = terms4To5 + square * terms6To8;
        return terms0To3 + square * square * terms4To8;
    }

    private static Vector256<double> DensitiesFrom(int first) =>
        Vector256.Create(Arrays.Of(FactorGrid.Lanes, lane => Gauss.Density(first + lane)));
}
