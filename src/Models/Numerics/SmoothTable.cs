using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RegimeMonitor.Models.Numerics;

/// <summary>
/// Four costly, smooth functions of one number, as piecewise polynomials. A piece is fitted when it is first needed,
/// and halved if it misses the tolerance. Its values depend on nothing but the functions, so any thread may fit it.
/// </summary>
/// <param name="exact">The functions. They are also called wherever no polynomial is good enough.</param>
/// <param name="centre">A point that no piece spans, so that the functions may have a kink there.</param>
/// <param name="unit">The pieces next to the centre are half as wide as this, and they widen with the distance.</param>
/// <param name="tolerance">The error that each function may have, in units of one plus its size.</param>
internal sealed class SmoothTable(
    Func<double, Vector256<double>> exact,
    double centre,
    double unit,
    Vector256<double> tolerance
)
{
    private const int MostHalvings = 4;

    // The pieces lie in rings about the centre. A ring's number is read from the bits of 1 + distance, with no
    // logarithm: it is the exponent and the first binary digit, which makes two rings to each doubling.
    private const int Rings = 32;
    private const int BitsBelowRing = 51;
    private const long BitsOfOne = 0x3FF0_0000_0000_0000;
    private const int SignBit = 63;

    private readonly double perUnit = 1 / unit;

    // Each ring has two pieces: that above the centre, and then that below it.
    private readonly Piece?[] pieces = new Piece?[2 * Rings];

    /// <summary>Gives the four functions at <paramref name="x"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> At(double x)
    {
        // The usual case is handled here: a piece that is fitted already, and was halved at most once.
        var index = IndexOf(x);
        var all = pieces;
        var piece = (uint)index < (uint)all.Length ? all[index] : null;
        if (piece is Halves halves)
        {
            piece = x < halves.Middle ? halves.Lower : halves.Upper;
        }

        return piece is Polynomial polynomial ? polynomial.At(x) : Search(index, x);
    }

    /// <summary>Gives 1 + the distance from the centre, in units, at which a ring begins.</summary>
    private static double StartOf(int ring) =>
        BitConverter.Int64BitsToDouble(BitsOfOne + ((long)ring << BitsBelowRing));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int IndexOf(double x)
    {
        var distance = (x - centre) * perUnit;
        var ring = (BitConverter.DoubleToInt64Bits(1 + Math.Abs(distance)) - BitsOfOne) >> BitsBelowRing;
        var sign = BitConverter.DoubleToInt64Bits(distance) >>> SignBit;
        return (int)(2 * ring + sign);
    }

    /// <summary>Descends through a piece's halves to the polynomial for x, and fits any that are missing.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Vector256<double> Search(int index, double x)
    {
        if ((uint)index >= (uint)pieces.Length)
        {
            return exact(x);
        }

        var (middle, reach) = IntervalOf(index);
        ref var piece = ref pieces[index];
        for (var halvings = 0; halvings <= MostHalvings; halvings++)
        {
            piece ??= Fit(middle, reach);

            // Another thread may put an equal piece in this place, so the place is read only once.
            var found = piece;
            if (found is not Halves halves)
            {
                return ((Polynomial)found).At(x);
            }

            var isInLower = x < middle;
            piece = ref isInLower ? ref halves.Lower : ref halves.Upper;
            reach /= 2;
            middle += isInLower ? -reach : reach;
        }

        return exact(x);
    }

    /// <summary>Gives the middle of a whole piece, and half its width.</summary>
    private (double Middle, double Reach) IntervalOf(int index)
    {
        var ring = index / 2;
        var side = index % 2 == 0 ? 1 : -1;
        var near = StartOf(ring);
        var far = StartOf(ring + 1);
        var distance = 0.5 * (near + far) - 1;
        return (centre + side * unit * distance, 0.5 * unit * (far - near));
    }

    private Piece Fit(double middle, double reach)
    {
        Span<Vector256<double>> series = stackalloc Vector256<double>[Chebyshev.Nodes];
        Chebyshev.Expand(exact, middle, reach, series);

        var error = Chebyshev.ErrorOf(series);
        var allowed = tolerance * (Vector256<double>.One + Vector256.Abs(series[0]));
        var isGoodEnough = Vector256.LessThanOrEqualAll(error, allowed) && double.IsFinite(Vector256.Sum(error));
        return isGoodEnough ? new Polynomial(middle, reach, series) : new Halves(middle);
    }

    [InlineArray(Chebyshev.Terms)]
    private struct Coefficients
    {
        private Vector256<double> first;
    }

    private abstract class Piece;

    /// <summary>A piece that no polynomial fits. Each of its halves is null until it is first needed.</summary>
    private sealed class Halves(double middle) : Piece
    {
        internal readonly double Middle = middle;
        internal Piece? Lower;
        internal Piece? Upper;
    }

    /// <summary>The polynomial c₀ + c₁t + … + c₇t⁷, in which t runs from −1 to 1 across the piece.</summary>
    private sealed class Polynomial : Piece
    {
        private readonly double middle;
        private readonly double perReach;
        private readonly Coefficients c;

        public Polynomial(double middle, double reach, ReadOnlySpan<Vector256<double>> series)
        {
            this.middle = middle;
            perReach = 1 / reach;
            Chebyshev.ToPowers(series, c);
        }

        /// <summary>Uses Estrin's scheme, whose products do not wait for each other as those of Horner's do.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> At(double x)
        {
            var t = Vector256.Create((x - middle) * perReach);
            var square = t * t;
            var terms0And1 = Vector256.MultiplyAddEstimate(c[1], t, c[0]);
            var terms2And3 = Vector256.MultiplyAddEstimate(c[3], t, c[2]);
            var terms4And5 = Vector256.MultiplyAddEstimate(c[5], t, c[4]);
            var terms6And7 = Vector256.MultiplyAddEstimate(c[7], t, c[6]);
            var terms0To3 = Vector256.MultiplyAddEstimate(terms2And3, square, terms0And1);
            var terms4To7 = Vector256.MultiplyAddEstimate(terms6And7, square, terms4And5);
            return Vector256.MultiplyAddEstimate(terms4To7, square * square, terms0To3);
        }
    }
}
