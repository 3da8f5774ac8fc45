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

    private static readonly Vector256<double> First = Heights(-5);
    private static readonly Vector256<double> Second = Heights(-1);
    private static readonly Vector256<double> Third = Heights(3);

    /// <summary>For four centres: the two exponentials.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector256<double> Height, Vector256<double> Ratio) Prepare(Vector256<double> centres)
    {
        var past = centres - Vector256.Floor(centres);
        return (Vector256.Exp(-past * (0.5 * past + Vector256.Create((double)Before))), Vector256.Exp(past));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector256<double> First, Vector256<double> Second, Vector256<double> Third) Values(double height, double ratio)
    {
        var square = ratio * ratio;
        var pair = Vector128.Create(height, height * ratio);
        var (powers, fourth) = (Vector256.Create(pair, pair * square), square * square);
        return (powers * First, powers * (fourth * Second), powers * (fourth * fourth * Third));
    }

    private static Vector256<double> Heights(int from) => Vector256.Create(Arrays.Of(4, k => Gauss.Density(from + k)));
}
