using System.Globalization;

namespace RegimeMonitor.Analysis.Files.Cells;

/// <summary>A cell of a time column, parsed once for all the ways in which it might be read.</summary>
/// <param name="Text">The cell as it stands.</param>
/// <param name="Written">Its parts, if it is a written date such as 31/01/2024.</param>
/// <param name="Number">Its value, if it is a number such as 20240131 or a Unix time.</param>
internal readonly record struct TimeCell(string Text, TimeText? Written, decimal? Number)
{
    // A decimal has at most this many digits.
    private const int LongestNumber = 29;

    public bool IsDateOrNumber => Written is not null || Number is not null;

    public static TimeCell Of(string text)
    {
        var number = TryParseNumber(text);
        var written = number is null ? TimeText.TryParse(text) : null;
        return new TimeCell(text, written, number);
    }

    private static decimal? TryParseNumber(string text)
    {
        if (text.Length is 0 or > LongestNumber || text.AsSpan(1).ContainsAny('/', ':', ' '))
        {
            return null;
        }

        return decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;
    }
}
