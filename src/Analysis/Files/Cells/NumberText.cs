using System.Globalization;

namespace RegimeMonitor.Analysis.Files.Cells;

/// <summary>What a cell would be with a decimal point, and with a decimal comma. NaN where it could not be.</summary>
internal readonly record struct NumberText(double WithPoint, double WithComma, bool IsPercent)
{
    private const int Longest = 64;

    public bool IsNumber => !double.IsNaN(WithPoint) || !double.IsNaN(WithComma);

    /// <summary>A number from a typed format, written so that 1.234 cannot be taken for a thousand.</summary>
    public static string Unmistakable(double number) =>
        number.ToString("R", CultureInfo.InvariantCulture) is var text && text is [.., '.', _, _, _]
            ? text + "0"
            : number.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>It takes signs, brackets for a minus, thousands marks, a percent sign, and a currency on either side.</summary>
    public static NumberText Of(string cell)
    {
        if (cell.Length > Longest)
        {
            return new(double.NaN, double.NaN, false);
        }

        Span<char> plain = stackalloc char[cell.Length];
        for (var i = 0; i < cell.Length; i++)
        {
            plain[i] = Plain(cell[i]);
        }

        var (first, last) = (plain.IndexOfAnyInRange('0', '9'), plain.LastIndexOfAnyInRange('0', '9'));
        first -= first > 0 && plain[first - 1] is '.' or ',' && (first < 2 || !char.IsLetter(plain[first - 2])) ? 1 : 0;
        if (
            first < 0
            || !IsDecoration(plain[..first], isBefore: true)
            || !IsDecoration(plain[(last + 1)..], isBefore: false)
        )
        {
            return new(double.NaN, double.NaN, false);
        }

        var sign = plain[..first].ContainsAny('-', '(') || plain[^1] == '-' ? -1 : 1;
        return new(
            sign * Parse(plain[first..(last + 1)], '.'),
            sign * Parse(plain[first..(last + 1)], ','),
            plain.Contains('%')
        );
    }

    /// <summary>Full-width forms, and the typographers' minus, spaces and apostrophe.</summary>
    public static char Plain(char c) =>
        c switch
        {
            < '\u0080' => c,
            >= '！' and <= '～' => (char)(c - '！' + '!'),
            '\u2212' or '\u2013' => '-',
            '\u2019' => '\'',
            _ => char.IsWhiteSpace(c) ? ' ' : c,
        };

    private static bool IsDecoration(ReadOnlySpan<char> text, bool isBefore)
    {
        var word = text.Trim(isBefore ? " +-(%" : " -)%.");
        return word switch
        {
            [] => true,
            _ when word.Length <= 4 && (IsCurrencySign(word[0]) || IsCurrencySign(word[^1])) => true,
            "zł"
            or "kr"
            or "Kč"
            or "Ft"
            or "Fr."
            or "Fr"
            or "Rs."
            or "Rs"
            or "руб"
            or "р"
            or "円"
            or "元"
            or "원"
            or "TL" => true,
            _ => Currencies.Contains(word.ToString()),
        };
    }

    private static HashSet<string> Currencies { get; } =
    [
        .. "USD EUR GBP JPY CHF CNY RMB HKD CAD AUD NZD SEK NOK DKK PLN CZK HUF RUB TRY INR KRW SGD TWD BRL MXN ZAR USDT".Split(
            ' '
        ),
    ];

    private static bool IsCurrencySign(char c) => char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol;

    private static double Parse(ReadOnlySpan<char> text, char mark)
    {
        var end = text.IndexOfAny(mark, 'e', 'E') is >= 0 and var found ? found : text.Length;
        Span<char> digits = stackalloc char[text.Length];
        var (length, group, groups) = (0, 0, 0);
        foreach (var c in text[..end])
        {
            if (char.IsAsciiDigit(c))
            {
                digits[length++] = c;
                group++;
            }
            else if (
                c is not ('.' or ',' or ' ' or '\'')
                || text[0] == '0'
                || (groups++ == 0 ? group is 0 or > 3 : group is not (2 or 3))
            )
            {
                // Not a thousands mark. India groups all but the last three digits by twos.
                return double.NaN;
            }
            else
            {
                group = 0;
            }
        }

        text[end..].Replace(digits.Slice(length, text.Length - end), mark, '.');
        return
            (groups == 0 || group == 3)
            && (mark == '.' || !text[end..].Contains('.'))
            && double.TryParse(
                digits[..(length + text.Length - end)],
                NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent,
                CultureInfo.InvariantCulture,
                out var value
            )
            && double.IsFinite(value)
            ? value
            : double.NaN;
    }
}
