using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Web.Board;

namespace RegimeMonitor.Web.Http;

/// <summary>One symbol's row on the dashboard's first page.</summary>
/// <param name="State">The latest state.</param>
/// <param name="Stale">Whether the symbol's feed has gone quiet.</param>
/// <param name="Sparkline">The recent probabilities of high volatility, oldest first.</param>
internal sealed record OverviewRow(RegimeState State, bool Stale, List<double> Sparkline)
{
    private const int SparklinePoints = 60;
    private const int SparklineDigits = 3;

    public static OverviewRow Of(MarketBoard board, SymbolDetail symbol)
    {
        var points = board.History(symbol.State.Symbol, after: 0, SparklinePoints) ?? [];
        var probabilities = points.Select(point => point.High).OfType<double>();
        var sparkline = probabilities.Select(high => Math.Round(high, SparklineDigits)).ToList();
        return new OverviewRow(symbol.State, symbol.Stale, sparkline);
    }
}
