namespace RegimeMonitor.Web.Board;

/// <summary>The order in which symbols are listed.</summary>
internal static class RiskRanking
{
    // It is below every probability, so a symbol with no forecast comes last.
    private const double NoForecast = -1;

    /// <summary>
    /// Symbols whose open bar is past its CTE come first. Within each part, it sorts by the chance of high volatility
    /// at the next return, in whole percent, and then by CTE.
    /// </summary>
    public static List<SymbolDetail> MostAtRiskFirst(List<SymbolDetail> symbols) =>
        symbols
            .OrderByDescending(symbol => symbol.Preview is { CteBreach: true } or { UpperCteBreach: true })
            .ThenByDescending(symbol => Math.Round(symbol.State?.Next?.High ?? NoForecast, digits: 2))
            .ThenBy(symbol => symbol.State?.Next?.Cte)
            .ThenBy(symbol => symbol.Symbol, StringComparer.Ordinal)
            .ToList();
}
