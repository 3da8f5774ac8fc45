using System.Globalization;

namespace RegimeMonitor.Analysis.Serialization;

/// <summary>
/// Writes a double as the runtime does, in the fewest digits that read back exactly, but several times as fast.
/// <see cref="ShortestDecimal"/> finds the digits, and this lays them out.
/// </summary>
internal static class ShortestNumber
{
    private const int LongestText = 26;

    // The runtime writes 0.0001 in full, and 0.00001 as 1E-05.
    private const int MostZerosAfterPoint = 3;

    public static bool TryWrite(double value, Span<byte> text, out int written)
    {
        var size = Math.Abs(value);
        if (!ShortestDecimal.CanFind(size) || text.Length < LongestText)
        {
            return value.TryFormat(text, out written, provider: CultureInfo.InvariantCulture);
        }

        var signLength = 0;
        if (value < 0)
        {
            text[0] = (byte)'-';
            signLength = 1;
        }

        written = signLength + Write(ShortestDecimal.Of(size), text[signLength..]);
        return true;
    }

    private static int Write(ShortestDecimal number, Span<byte> text)
    {
        Span<byte> buffer = stackalloc byte[LongestText];
        number.Digits.TryFormat(buffer, out var count, provider: CultureInfo.InvariantCulture);
        var digits = buffer[..count];

        var digitsBeforePoint = count + number.Exponent;
        if (digitsBeforePoint >= count)
        {
            return WriteWhole(digits, number.Exponent, text);
        }

        if (digitsBeforePoint > 0)
        {
            return WriteWithPoint(digits, digitsBeforePoint, text);
        }

        var zerosAfterPoint = -digitsBeforePoint;
        return zerosAfterPoint <= MostZerosAfterPoint
            ? WriteFraction(digits, zerosAfterPoint, text)
            : WriteScientific(digits, zerosAfterPoint + 1, text);
    }

    /// <summary>Writes a number such as 12300, and gives its length.</summary>
    private static int WriteWhole(ReadOnlySpan<byte> digits, int zeros, Span<byte> text)
    {
        digits.CopyTo(text);
        text.Slice(digits.Length, zeros).Fill((byte)'0');
        return digits.Length + zeros;
    }

    /// <summary>Writes a number such as 12.3, and gives its length.</summary>
    private static int WriteWithPoint(ReadOnlySpan<byte> digits, int point, Span<byte> text)
    {
        digits[..point].CopyTo(text);
        text[point] = (byte)'.';
        digits[point..].CopyTo(text[(point + 1)..]);
        return digits.Length + 1;
    }

    /// <summary>Writes a number such as 0.00123, and gives its length.</summary>
    private static int WriteFraction(ReadOnlySpan<byte> digits, int zerosAfterPoint, Span<byte> text)
    {
        var start = "0.".Length + zerosAfterPoint;
        "0.000"u8.CopyTo(text);
        digits.CopyTo(text[start..]);
        return start + digits.Length;
    }

    /// <summary>Writes a number such as 1.23E-05, and gives its length.</summary>
    private static int WriteScientific(ReadOnlySpan<byte> digits, int negatedExponent, Span<byte> text)
    {
        var length = digits.Length == 1 ? WriteWhole(digits, zeros: 0, text) : WriteWithPoint(digits, point: 1, text);

        var marker = negatedExponent < 10 ? "E-0"u8 : "E-"u8;
        marker.CopyTo(text[length..]);
        length += marker.Length;

        negatedExponent.TryFormat(text[length..], out var exponentLength, provider: CultureInfo.InvariantCulture);
        return length + exponentLength;
    }
}
