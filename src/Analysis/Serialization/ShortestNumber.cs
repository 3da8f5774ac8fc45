using System.Numerics;

namespace RegimeMonitor.Analysis.Serialization;

/// <summary>
/// Writes a double as the runtime does, in the fewest digits that read back exactly, but several times as fast. The method
/// is Giulietti's Schubfach: scale the number and its two rounding bounds by a power of ten, and pick an integer between them.
/// </summary>
internal readonly struct ShortestNumber(double value) : IUtf8SpanFormattable
{
    private const int Room = 26;
    private const int FractionBits = 52;
    private const int Bias = 1075;

    // The leading 128 bits of each power of ten, rounded up, with the place of its highest bit.
    private static readonly (ulong High, ulong Low, int Log2)[] Powers =
    [
        .. Enumerable.Range(0, 325).Select(PowerOfTen),
    ];

    public bool TryFormat(
        Span<byte> utf8Destination,
        out int bytesWritten,
        ReadOnlySpan<char> format,
        IFormatProvider? provider
    )
    {
        // A power of two has bounds at unequal distances. It is left to the runtime, like the very large and the very small.
        var bits = BitConverter.DoubleToUInt64Bits(Math.Abs(value));
        var fraction = bits & ((1UL << FractionBits) - 1);
        if (fraction == 0 || !double.IsNormal(value) || Math.Abs(value) >= 1e15 || utf8Destination.Length < Room)
        {
            return value.TryFormat(
                utf8Destination,
                out bytesWritten,
                default,
                System.Globalization.CultureInfo.InvariantCulture
            );
        }

        var (digits, exponent) = Shortest(fraction | (1UL << FractionBits), (int)(bits >> FractionBits) - Bias);
        while (digits % 10 == 0)
        {
            (digits, exponent) = (digits / 10, exponent + 1);
        }

        var sign = value < 0 ? 1 : 0;
        utf8Destination[0] = (byte)'-';
        bytesWritten = sign + Lay(digits, exponent, utf8Destination[sign..]);
        return true;
    }

    private static (ulong Digits, int Exponent) Shortest(ulong significand, int binaryExponent)
    {
        const long Log10OfTwo = 661_971_961_083;
        var exponent = (int)((binaryExponent * Log10OfTwo) >> 41);
        var (high, low, log2) = Powers[-exponent];

        // In quarters, with the last bit set where anything was cut off.
        ulong Scaled(ulong quarters)
        {
            var shifted = quarters << (binaryExponent + log2 + 1);
            var (whole, carried) = (Math.BigMul(high, shifted, out var rest), Math.BigMul(low, shifted, out _));
            rest += carried;
            return (whole + (rest < carried ? 1UL : 0)) | (rest > 1 ? 1UL : 0);
        }

        // A bound itself reads back as the even neighbour.
        var (lower, middle, upper) = (
            Scaled(4 * significand - 2) + (significand & 1),
            Scaled(4 * significand),
            Scaled(4 * significand + 2) - (significand & 1)
        );
        var (units, tens) = (middle / 4, middle / 40);
        if (lower <= 40 * tens != 40 * tens + 40 <= upper)
        {
            return (lower <= 40 * tens ? tens : tens + 1, exponent + 1);
        }

        var roundsUp =
            lower <= 4 * units != 4 * units + 4 <= upper ? lower > 4 * units : middle + (units & 1) > 4 * units + 2;
        return (roundsUp ? units + 1 : units, exponent);
    }

    private static int Lay(ulong digits, int exponent, Span<byte> text)
    {
        Span<byte> figures = stackalloc byte[20];
        digits.TryFormat(figures, out var count, default, null);
        var point = count + exponent;
        if (point is <= 0 and > -4)
        {
            "0.000"u8.CopyTo(text);
            figures[..count].CopyTo(text[(2 - point)..]);
            return 2 - point + count;
        }

        if (point >= count)
        {
            figures[..count].CopyTo(text);
            text[count..point].Fill((byte)'0');
            return point;
        }

        var whole = Math.Max(1, point);
        figures[..whole].CopyTo(text);
        text[whole] = (byte)'.';
        figures[whole..count].CopyTo(text[(whole + 1)..]);
        if (point > 0)
        {
            return count + 1;
        }

        var (end, marker) = (count == 1 ? 1 : count + 1, 1 - point < 10 ? 3 : 2);
        "E-0"u8.CopyTo(text[end..]);
        (1 - point).TryFormat(text[(end + marker)..], out var places, default, null);
        return end + marker + places;
    }

    private static (ulong, ulong, int) PowerOfTen(int exponent)
    {
        var power = BigInteger.Pow(10, exponent);
        var length = (int)power.GetBitLength();
        var leading = (UInt128)(length <= 128 ? power << (128 - length) : ((power - 1) >> (length - 128)) + 1);
        return ((ulong)(leading >> 64), (ulong)leading, length - 1);
    }
}
