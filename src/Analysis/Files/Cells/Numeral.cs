using System.Globalization;

namespace RegimeMonitor.Analysis.Files.Cells;

/// <summary>Parses a number without its sign: digits with any thousands marks, a fraction and an exponent.</summary>
internal static class Numeral
{
    private const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>The value under this decimal mark, or NaN if the text is no finite number under it.</summary>
    public static double Parse(ReadOnlySpan<char> text, char decimalMark)
    {
        var endOfWhole = text.IndexOfAny(decimalMark, 'e', 'E');
        var whole = endOfWhole < 0 ? text : text[..endOfWhole];
        var rest = text[whole.Length..];
        if (decimalMark != '.' && rest.Contains('.'))
        {
            return double.NaN;
        }

        Span<char> invariant = stackalloc char[text.Length];
        if (!TryRemoveThousandsMarks(whole, invariant, out var digits))
        {
            return double.NaN;
        }

        rest.Replace(invariant.Slice(digits, rest.Length), decimalMark, '.');
        invariant = invariant[..(digits + rest.Length)];
        var isNumber = double.TryParse(invariant, Style, CultureInfo.InvariantCulture, out var value);
        return isNumber && double.IsFinite(value) ? value : double.NaN;
    }

    /// <summary>Copies the digits. It fails if anything but well-placed thousands marks is among them.</summary>
    private static bool TryRemoveThousandsMarks(ReadOnlySpan<char> whole, Span<char> destination, out int digits)
    {
        digits = 0;
        var groupLength = 0;
        var isFirstGroup = true;
        foreach (var c in whole)
        {
            if (char.IsAsciiDigit(c))
            {
                destination[digits] = c;
                digits++;
                groupLength++;
                continue;
            }

            // India groups all but the last three digits by twos.
            var endsGroup = isFirstGroup ? groupLength is >= 1 and <= 3 : groupLength is 2 or 3;
            var isThousandsMark = c is '.' or ',' or ' ' or '\'';
            if (!isThousandsMark || !endsGroup || whole[0] == '0')
            {
                return false;
            }

            groupLength = 0;
            isFirstGroup = false;
        }

        return isFirstGroup || groupLength == 3;
    }
}
