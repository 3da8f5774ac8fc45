using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Web.Board;

namespace RegimeMonitor.Web.Http;

/// <summary>The dashboard's first page. It holds only the rows on show, so its size does not grow with the symbols.</summary>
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
    private const int SparklinePoints = 60;

    public static Overview Of(MarketBoard board, string? search, int offset, int limit)
    {
        var all = board.Ranked();
        var matches = all.FindAll(symbol => Api.Matches(symbol, search));
        return new Overview(
            all.Count,
            all.Count(symbol => symbol.State.High >= 0.5),
            all.Count(symbol => !symbol.State.IsReady),
            all.Count(symbol => symbol.Stale),
            matches.Count,
            [
                .. matches
                    .Skip(offset)
                    .Take(limit)
                    .Select(symbol => new OverviewRow(
                        symbol.State,
                        symbol.Stale,
                        Sparkline(board, symbol.State.Symbol)
                    )),
            ],
            board.Alerts(_ => true, 20)
        );
    }

    private static List<double> Sparkline(MarketBoard board, string symbol) =>
        [
            .. (board.History(symbol, 0, SparklinePoints) ?? [])
                .Select(point => point.High)
                .OfType<double>()
                .Select(high => Math.Round(high, 3)),
        ];
}

internal sealed record OverviewRow(RegimeState State, bool Stale, List<double> Sparkline);
