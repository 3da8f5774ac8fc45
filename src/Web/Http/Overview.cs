using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Web.Board;

namespace RegimeMonitor.Web.Http;

/// <summary>
/// The dashboard's first page. It holds only the rows on show, so its size does not grow with the number of symbols.
/// </summary>
internal sealed record Overview(
    int Symbols,
    int Volatile,
    int Warming,
    int Stale,
    int Matches,
    List<OverviewRow> Rows,
    List<Alert> Alerts
)
{
    private const int MostAlerts = 20;

    public static Overview Of(MarketBoard board, string? search, int offset, int limit)
    {
        var all = board.Ranked();
        var matches = all.FindAll(symbol => symbol.Matches(search));
        var onShow = matches.Skip(offset).Take(limit);
        return new Overview(
            Symbols: all.Count,
            Volatile: all.Count(symbol => symbol.State?.High >= HighVolatility.ShownFrom),
            Warming: all.Count(symbol => symbol.State is not { IsReady: true }),
            Stale: all.Count(symbol => symbol.Stale),
            Matches: matches.Count,
            Rows: [.. onShow.Select(symbol => OverviewRow.Of(board, symbol))],
            Alerts: board.Alerts(_ => true, MostAlerts)
        );
    }
}
