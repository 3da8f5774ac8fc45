using System.Globalization;

namespace RegimeMonitor.Analysis.Files.Cells;

/// <summary>A cell read as a number under both decimal marks. The whole column decides which one is meant.</summary>
/// <param name="WithPoint">Its value if the decimal mark is a point, or NaN if that cannot be.</param>
/// <param name="WithComma">Its value if the decimal mark is a comma, or NaN if that cannot be.</param>
/// <param name="IsPercent">Whether it has a percent sign. The values are not scaled for it.</param>
internal readonly record struct NumberText(double WithPoint, double WithComma, bool IsPercent)
{
    private const int LongestCell = 64;

    // These characters may stand before and after the digits, besides a currency.
    private const string Leading = " +-(%";
    private const string Trailing = " -)%.";

    private static NumberText None => new(double.NaN, double.NaN, IsPercent: false);

    public bool FitsPoint => !double.IsNaN(WithPoint);

    public bool FitsComma => !double.IsNaN(WithComma);

    public bool IsNumber => FitsPoint || FitsComma;

    /// <summary>The value under whichever mark fits, and under the point if both do.</summary>
    public double LikelyValue => FitsPoint ? WithPoint : WithComma;

    /// <summary>
    /// Writes a number from a typed format, such as JSON, as a cell. Exactly three decimals get a fourth, so that
    /// 1.234 cannot be taken for a thousand.
    /// </summary>
    public static string Unmistakable(double number)
    {
        var text = number.ToString("R", CultureInfo.InvariantCulture);
        return text is [.., '.', _, _, _] ? text + "0" : text;
    }

    /// <summary>Accepts signs, brackets for a minus, thousands marks, a percent sign and a currency.</summary>
    public static NumberText Of(string cell)
    {
        if (cell.Length > LongestCell)
        {
            return None;
        }

        Span<char> text = stackalloc char[cell.Length];
        for (var i = 0; i < cell.Length; i++)
        {
            text[i] = PlainText.Character(cell[i]);
        }

        var start = StartOfNumeral(text);
        if (start < 0)
        {
            return None;
        }

        var end = text.LastIndexOfAnyInRange('0', '9') + 1;
        var before = text[..start];
        if (!IsDecoration(before, Leading) || !IsDecoration(text[end..], Trailing))
        {
            return None;
        }

        var numeral = text[start..end];
        var isNegative = before.ContainsAny('-', '(') || text[^1] == '-';
        var sign = isNegative ? -1 : 1;
        return new NumberText(
            WithPoint: sign * Numeral.Parse(numeral, '.'),
            WithComma: sign * Numeral.Parse(numeral, ','),
            IsPercent: text.Contains('%')
        );
    }

    /// <summary>The place of the first digit or of a decimal mark just before it, or -1 if there is no digit.</summary>
    private static int StartOfNumeral(ReadOnlySpan<char> text)
    {
        var firstDigit = text.IndexOfAnyInRange('0', '9');
        if (firstDigit < 1 || text[firstDigit - 1] is not ('.' or ','))
        {
            return firstDigit;
        }

        // The point in "Rs.5" belongs to the currency, and the one in ".5" to the number.
        var mark = firstDigit - 1;
        var endsWord = mark > 0 && char.IsLetter(text[mark - 1]);
        return endsWord ? firstDigit : mark;
    }

    private static bool IsDecoration(ReadOnlySpan<char> text, string punctuation)
    {
        var word = text.Trim(punctuation);
        return word.IsEmpty || Currencies.Contains(word);
    }
}
