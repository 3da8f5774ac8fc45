using System.Buffers;

namespace RegimeMonitor.Analysis.Series;

internal static class Symbols
{
    public const int MaxLength = 128;

    private static readonly SearchValues<char> Forbidden = SearchValues.Create([
        .. Enumerable.Range(0, 256).Select(code => (char)code).Where(char.IsControl),
        '\uFFFD',
        '\u2028',
        '\u2029',
    ]);

    /// <summary>Why this cannot be a symbol, if it cannot. Without control characters it is safe in a log or a terminal.</summary>
    public static string? Problem(string? symbol) =>
        symbol switch
        {
            _ when string.IsNullOrWhiteSpace(symbol) => "the symbol is missing",
            { Length: > MaxLength } => $"the symbol is longer than {MaxLength} characters",
            _ when symbol.AsSpan().ContainsAny(Forbidden) => "the symbol has a control character or is not UTF-8",
            _ => null,
        };
}
