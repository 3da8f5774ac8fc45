using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RegimeMonitor.Models.Numerics;

/// <summary>
/// Four costly, smooth functions of one number, as piecewise polynomials. A piece is fitted when it is first needed, and
/// halved if it misses the tolerance. Its values depend on nothing but the functions, so any thread may fit it.
/// </summary>
/// <param name="exact">The functions. They also serve where no polynomial does.</param>
/// <param name="centre">No piece spans it, so the functions may have a kink there.</param>
/// <param name="unit">The pieces next to the centre are half as wide as this, and they widen with the distance.</param>
/// <param name="tolerance">For each function, in units of one plus its size.</param>
internal sealed class SmoothTable(
    Func<double, Vector256<double>> exact,
    double centre,
    double unit,
    Vector256<double> tolerance
)
{
    private const int Terms = 8;
    private const int Nodes = Terms + 1;
    private const int MostHalvings = 4;

    // The exponent and the first binary digit of 1 + distance number the pieces, two to each doubling.
    private const int Shift = 51;
    private const long BitsOfOne = 0x3FF0_0000_0000_0000;
    private const int PiecesEachSide = 32;

    private static readonly double[] Points = Arrays.Of(Nodes, node => Math.Cos(Math.PI * (node + 0.5) / Nodes));

    // [degree][node]: what the value at a node adds to a Chebyshev coefficient.
    private static readonly double[][] Transform = Arrays.Of(Nodes, Nodes, (degree, node) =>
        (degree == 0 ? 1.0 : 2) / Nodes * Math.Cos(degree * Math.Acos(Points[node]))
    );

    // [degree][power]: the Chebyshev polynomials.
    private static readonly double[][] Powers =
    [
        [1],
        [0, 1],
        [-1, 0, 2],
        [0, -3, 0, 4],
        [1, 0, -8, 0, 8],
        [0, 5, 0, -20, 0, 16],
        [-1, 0, 18, 0, -48, 0, 32],
        [0, -7, 0, 56, 0, -112, 0, 64],
    ];

    private readonly double perUnit = 1 / unit;
    private readonly Piece?[] pieces = new Piece?[2 * PiecesEachSide];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> At(double x)
    {
        var distance = (x - centre) * perUnit;
        var index = (int)(
            2 * ((BitConverter.DoubleToInt64Bits(1 + Math.Abs(distance)) - BitsOfOne) >> Shift)
            + (BitConverter.DoubleToInt64Bits(distance) >>> 63)
        );
        var all = pieces;
        var piece = (uint)index < (uint)all.Length ? all[index] : null;
        return (piece is Halves halves ? (x < halves.Middle ? halves.Lower : halves.Upper) : piece) is Polynomial found
            ? found.At(x)
            : Search(index, x);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Vector256<double> Search(int index, double x)
    {
        if ((uint)index >= (uint)pieces.Length)
        {
            return exact(x);
        }

        var (near, far) = (
            BitConverter.Int64BitsToDouble(BitsOfOne + ((long)(index / 2) << Shift)),
            BitConverter.Int64BitsToDouble(BitsOfOne + ((long)(index / 2 + 1) << Shift))
        );
        var (middle, reach) = (
            centre + (1 - 2 * (index % 2)) * unit * (0.5 * (near + far) - 1),
            0.5 * unit * (far - near)
        );
        ref var piece = ref pieces[index];
        for (var halvings = 0; halvings <= MostHalvings; halvings++)
        {
            var found = piece ??= Fit(middle, reach);
            if (found is not Halves halves)
            {
                return ((Polynomial)found).At(x);
            }

            reach /= 2;
            piece = ref x < middle ? ref halves.Lower : ref halves.Upper;
            middle += x < middle ? -reach : reach;
        }

        return exact(x);
    }

    private Piece Fit(double middle, double reach)
    {
        Span<Vector256<double>> series = stackalloc Vector256<double>[Nodes];
        for (var node = 0; node < Nodes; node++)
        {
            var value = exact(middle + reach * Points[node]);
            for (var degree = 0; degree < Nodes; degree++)
            {
                series[degree] += Transform[degree][node] * value;
            }
        }

        // The first term that is left out is the error. The one before it guards against a chance zero.
        var error = Vector256.Abs(series[Terms]) + 0.01 * Vector256.Abs(series[Terms - 1]);
        return
            Vector256.LessThanOrEqualAll(error, tolerance * (Vector256<double>.One + Vector256.Abs(series[0])))
            && double.IsFinite(Vector256.Sum(error))
            ? new Polynomial(middle, 1 / reach, series)
            : new Halves(middle);
    }

    [InlineArray(Terms)]
    private struct Coefficients
    {
        private Vector256<double> first;
    }

    private abstract class Piece;

    private sealed class Halves(double middle) : Piece
    {
        internal readonly double Middle = middle;
        internal Piece? Lower;
        internal Piece? Upper;
    }

    private sealed class Polynomial : Piece
    {
        private readonly double middle;
        private readonly double perReach;
        private readonly Coefficients c;

        public Polynomial(double middle, double perReach, ReadOnlySpan<Vector256<double>> series)
        {
            (this.middle, this.perReach) = (middle, perReach);
            for (var degree = 0; degree < Terms; degree++)
            {
                for (var power = 0; power <= degree; power++)
                {
                    c[power] += Powers[degree][power] * series[degree];
                }
            }
        }

        /// <summary>Estrin's scheme, whose products do not wait for each other.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> At(double x)
        {
            var t = Vector256.Create((x - middle) * perReach);
            var square = t * t;
            var low = Vector256.MultiplyAddEstimate(
                Vector256.MultiplyAddEstimate(c[3], t, c[2]),
                square,
                Vector256.MultiplyAddEstimate(c[1], t, c[0])
            );
            var high = Vector256.MultiplyAddEstimate(
                Vector256.MultiplyAddEstimate(c[7], t, c[6]),
                square,
                Vector256.MultiplyAddEstimate(c[5], t, c[4])
            );
            return Vector256.MultiplyAddEstimate(high, square * square, low);
        }
    }
}
