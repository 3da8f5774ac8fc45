using System.Buffers;
using System.Diagnostics.CodeAnalysis;

namespace RegimeMonitor.Analysis.Series;

/// <summary>Which texts can name a symbol. A valid one is safe in a log or a terminal.</summary>
internal static class Symbols
{
    public const int MaxLength = 128;

    // Decoding leaves this character in place of bytes that are not UTF-8.
    private const char Replacement = '\uFFFD';
    private const char LineSeparator = '\u2028';
    private const char ParagraphSeparator = '\u2029';

    private static readonly SearchValues<char> Forbidden = SearchValues.Create([
        .. ControlCharacters(),
        Replacement,
        LineSeparator,
        ParagraphSeparator,
    ]);

    public static bool IsValid([NotNullWhen(true)] string? symbol) => Problem(symbol) is null;

    /// <summary>Why this cannot be a symbol, or null if it can.</summary>
    public static string? Problem(string? symbol)
    {
        if (string.IsNullOrWhiteSpace(symbol))
        {
            return "the symbol is missing";
        }

        if (symbol.Length > MaxLength)
        {
            return $"the symbol is longer than {MaxLength} characters";
        }

        if (symbol.AsSpan().ContainsAny(Forbidden))
        {
            return "the symbol has a control character or is not UTF-8";
        }

        return null;
    }

    private static IEnumerable<char> ControlCharacters() =>
        Enumerable.Range(0, 256).Select(code => (char)code).Where(char.IsControl);
}
