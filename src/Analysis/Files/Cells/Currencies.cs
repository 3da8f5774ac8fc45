using System.Globalization;

namespace RegimeMonitor.Analysis.Files.Cells;

/// <summary>Knows the currencies that may stand beside a number.</summary>
internal static class Currencies
{
    // A sign may come with a few letters, as in R$ or HK$.
    private const int LongestWithSign = 4;

    private const string Codes =
        "USD EUR GBP JPY CHF CNY RMB HKD CAD AUD NZD SEK NOK DKK PLN CZK HUF RUB TRY INR KRW SGD TWD BRL MXN ZAR USDT";

    private const string LocalNames = "zł kr Kč Ft Fr. Fr Rs. Rs руб р 円 元 원 TL";

    private static readonly HashSet<string> Names = [.. Codes.Split(' '), .. LocalNames.Split(' ')];

    /// <summary>Whether a word, which must not be empty, is a currency's sign, code or local name.</summary>
    public static bool Contains(ReadOnlySpan<char> word)
    {
        var hasSign = word.Length <= LongestWithSign && (IsSign(word[0]) || IsSign(word[^1]));
        return hasSign || Names.Contains(word.ToString());
    }

    private static bool IsSign(char c) => char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol;
}
