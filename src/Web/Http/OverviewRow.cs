using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Web.Board;

namespace RegimeMonitor.Web.Http;

/// <summary>One symbol's row on the dashboard's first page.</summary>
/// <param name="Symbol">The symbol's name.</param>
/// <param name="State">The latest state. It is absent only while the symbol's first bar is open.</param>
/// <param name="Preview">The open bar, if there is one.</param>
/// <param name="Stale">Whether the symbol's feed has gone quiet.</param>
/// <param name="Sparkline">The recent probabilities of high volatility, oldest first.</param>
internal sealed record OverviewRow(
    string Symbol,
    RegimeState? State,
    RegimeState? Preview,
    bool Stale,
    List<double> Sparkline
)
{
    private const int SparklinePoints = 60;
    private const int SparklineDigits = 3;

    public static OverviewRow Of(MarketBoard board, SymbolDetail symbol)
    {
        var points = board.History(symbol.Symbol, after: 0, SparklinePoints) ?? [];
        var probabilities = points
            .Where((_, index) => !IsBadPrint(points, index))
            .Select(point => point.High)
            .OfType<double>();
        var sparkline = probabilities.Select(high => Math.Round(high, SparklineDigits)).ToList();
        return new OverviewRow(symbol.Symbol, symbol.State, symbol.Preview, symbol.Stale, sparkline);
    }

    private static bool IsBadPrint(List<HistoryPoint> points, int index) =>
        index + 1 < points.Count && points[index + 1].Healed;
}
