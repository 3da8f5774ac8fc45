using System.Diagnostics.CodeAnalysis;

namespace RegimeMonitor.Analysis.Series;

/// <summary>A symbol that the user has given with <c>--symbol</c>.</summary>
internal static class SymbolFlag
{
    /// <summary>Refuses a value that is missing, or that cannot be a symbol.</summary>
    public static void Check([NotNull] string? symbol)
    {
        var problem = Symbols.Problem(symbol);
        if (symbol is null || problem is not null)
        {
            throw new InputException($"--symbol: {problem}.");
        }
    }
}
