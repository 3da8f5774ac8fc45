using System.Numerics;

namespace RegimeMonitor.Analysis.Serialization;

/// <summary>
/// The decimal Digits × 10^Exponent with the fewest digits that reads back as a given double. The method is Giulietti's
/// Schubfach: scale the double and its two rounding bounds by a power of ten, and pick an integer between the bounds.
/// </summary>
internal readonly record struct ShortestDecimal(ulong Digits, int Exponent)
{
    // A double is its significand times two to the power of its stored exponent less the bias.
    private const int FractionBits = 52;
    private const ulong HiddenBit = 1UL << FractionBits;
    private const int Bias = 1075;

    // The table has no negative powers of ten, which much larger numbers would need.
    private const double UpperLimit = 1e15;
    private const int HighestPowerOfTen = 324;

    // The decimal logarithm of two, in fixed point.
    private const long Log10OfTwo = 661_971_961_083;
    private const int Log10OfTwoBits = 41;

    private static readonly PowerOfTen[] Powers = [.. Enumerable.Range(0, HighestPowerOfTen + 1).Select(PowerOfTen.Of)];

    /// <summary>A power of two is left out, since its rounding bounds lie at unequal distances.</summary>
    public static bool CanFind(double size) => double.IsNormal(size) && size < UpperLimit && FractionOf(size) != 0;

    /// <summary>The number must be positive, and <see cref="CanFind"/> must allow it.</summary>
    public static ShortestDecimal Of(double size)
    {
        var significand = HiddenBit | FractionOf(size);
        var binaryExponent = (int)(BitConverter.DoubleToUInt64Bits(size) >> FractionBits) - Bias;
        var (digits, exponent) = BetweenBounds(significand, binaryExponent);
        while (digits % 10 == 0)
        {
            digits /= 10;
            exponent++;
        }

        return new ShortestDecimal(digits, exponent);
    }

    private static ulong FractionOf(double size) => BitConverter.DoubleToUInt64Bits(size) & (HiddenBit - 1);

    private static ShortestDecimal BetweenBounds(ulong significand, int binaryExponent)
    {
        var exponent = (int)((binaryExponent * Log10OfTwo) >> Log10OfTwoBits);
        var power = Powers[-exponent];

        // These count quarters. A bound reads back as its even neighbour, so an odd significand excludes its bounds.
        var inset = significand & 1;
        var lower = power.Scale(4 * significand - 2, binaryExponent) + inset;
        var exact = power.Scale(4 * significand, binaryExponent);
        var upper = power.Scale(4 * significand + 2, binaryExponent) - inset;

        // At most one multiple of ten lies between the bounds, and it saves a digit.
        var tens = exact / 40;
        var tensBelowFit = lower <= 40 * tens;
        var tensAboveFit = 40 * (tens + 1) <= upper;
        if (tensBelowFit != tensAboveFit)
        {
            return new ShortestDecimal(tensBelowFit ? tens : tens + 1, exponent + 1);
        }

        var units = exact / 4;
        var unitsBelowFit = lower <= 4 * units;
        var unitsAboveFit = 4 * (units + 1) <= upper;
        if (unitsBelowFit != unitsAboveFit)
        {
            return new ShortestDecimal(unitsBelowFit ? units : units + 1, exponent);
        }

        // Both integers fit. The nearer one wins, and the even one wins a tie.
        var halfway = 4 * units + 2;
        var roundsUp = exact + (units & 1) > halfway;
        return new ShortestDecimal(roundsUp ? units + 1 : units, exponent);
    }

    /// <summary>The leading 128 bits of a power of ten, rounded up, and the place of its highest bit.</summary>
    private readonly record struct PowerOfTen(ulong High, ulong Low, int Log2)
    {
        private const int KeptBits = 128;

        public static PowerOfTen Of(int exponent)
        {
            var power = BigInteger.Pow(10, exponent);
            var length = (int)power.GetBitLength();
            var excess = length - KeptBits;
            var leading = (UInt128)(excess <= 0 ? power << -excess : ((power - 1) >> excess) + 1);
            return new PowerOfTen((ulong)(leading >> 64), (ulong)leading, length - 1);
        }

        /// <summary>
        /// The whole part of this power times the count times 2^binaryExponent. Its last bit is set if a fraction was
        /// cut off, so that comparing it with an even number gives the exact answer.
        /// </summary>
        public ulong Scale(ulong count, int binaryExponent)
        {
            var shifted = count << (binaryExponent + Log2 + 1);
            var whole = Math.BigMul(High, shifted, out var fraction);
            var fromLow = Math.BigMul(Low, shifted, out _);

            fraction += fromLow;
            var carry = fraction < fromLow ? 1UL : 0;
            var cutOff = fraction > 1 ? 1UL : 0;
            return (whole + carry) | cutOff;
        }
    }
}
