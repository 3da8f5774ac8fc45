using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Graded;

/// <summary>
/// A standard normal density at the twelve nodes round its centre. With the centre a fraction f past a node, the value k
/// nodes on is φ(k) · exp(−f²/2) · exp(f)^k, so two exponentials give all twelve.
/// </summary>
internal static class ShockKernel
{
    public const int Width = 12;

    /// <summary>The nodes before the one that the centre has passed.</summary>
    public const int Before = 5;

    private static readonly double RootOfE = Math.Exp(0.5);
    private static readonly double HeightAtMiddle = Math.Exp(-0.125);
    private static readonly Vector256<double> First = Heights(-5);
    private static readonly Vector256<double> Second = Heights(-1);
    private static readonly Vector256<double> Third = Heights(3);

    /// <summary>For four centres: the two exponentials.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector256<double> Height, Vector256<double> Ratio) Prepare(Vector256<double> centres)
    {
        // The fractions lie within a half of the middle, where short series are exact to ten digits.
        var offset = centres - Vector256.Floor(centres) - Vector256.Create(0.5);
        var root = Series(0.5 * offset);
        var ratio = root * root * RootOfE;
        var square = ratio * ratio;
        return (Series(-0.5 * offset * offset) * HeightAtMiddle / (root * square * square * ratio), ratio);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector256<double> First, Vector256<double> Second, Vector256<double> Third) Values(
        double height,
        double ratio
    )
    {
        var square = ratio * ratio;
        var pair = Vector128.Create(height, height * ratio);
        var (powers, fourth) = (Vector256.Create(pair, pair * square), square * square);
        return (powers * First, powers * (fourth * Second), powers * (fourth * fourth * Third));
    }

    /// <summary>The exponential, for arguments up to a quarter in size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Series(Vector256<double> x)
    {
        var square = x * x;
        var low = Vector256<double>.One + x + square * (Vector256.Create(1.0 / 2) + x * (1.0 / 6));
        var high =
            Vector256.Create(1.0 / 24)
            + x * (1.0 / 120)
            + square * (Vector256.Create(1.0 / 720) + x * (1.0 / 5040) + square * (1.0 / 40320));
        return low + square * square * high;
    }

    private static Vector256<double> Heights(int from) => Vector256.Create(Arrays.Of(4, k => Gauss.Density(from + k)));
}
