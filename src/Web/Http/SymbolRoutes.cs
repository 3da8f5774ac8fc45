using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Web.Board;

namespace RegimeMonitor.Web.Http;

/// <summary>The routes under <c>/api/symbols</c>.</summary>
internal static class SymbolRoutes
{
    private const string HistorySuffix = "/history";

    public static void MapSymbols(this WebApplication app, MarketBoard board)
    {
        var list = (string? search, int? offset, int? limit) => LatestStates(board, search, offset, limit);
        app.MapGet("/api/symbols", list).WithSummary("The latest state of each symbol, most at risk first.");

        var detail = (string symbol, HttpContext http) => Detail(board, ExactSymbol(symbol, http));
        app.MapGet("/api/symbols/{symbol}", detail)
            .WithSummary("A symbol's latest state, its open bar, and the parameters in force.");

        var history = (string symbol, long? after, int? limit, HttpContext http) =>
            History(board, ExactSymbol(symbol, http), after, limit);
        app.MapGet("/api/symbols/{symbol}/history", history)
            .WithSummary("A symbol's latest returns after a sequence number, oldest first, with their figures.");

        // This route serves a symbol such as BTC/USD when its slash was not escaped.
        var unescaped = (string path, long? after, int? limit) => DetailOrHistory(board, path, after, limit);
        app.MapGet("/api/symbols/{**path}", unescaped).ExcludeFromDescription();
    }

    private static IEnumerable<RegimeState> LatestStates(MarketBoard board, string? search, int? offset, int? limit)
    {
        var matches = board.Ranked().Where(symbol => symbol.Matches(search));
        var states = matches.Select(symbol => symbol.State).OfType<RegimeState>();
        return states.Skip(offset ?? 0).Take(limit ?? int.MaxValue);
    }

    private static Results<Ok<SymbolDetail>, NotFound<string>> Detail(MarketBoard board, string symbol) =>
        OkOrNotFound(board.Find(symbol));

    private static Results<Ok<List<HistoryPoint>>, NotFound<string>> History(
        MarketBoard board,
        string symbol,
        long? after,
        int? limit
    )
    {
        var mostPoints = Math.Max(0, limit ?? SymbolHistory.MostPoints);
        return OkOrNotFound(board.History(symbol, after ?? 0, mostPoints));
    }

    private static IResult DetailOrHistory(MarketBoard board, string path, long? after, int? limit)
    {
        if (!path.EndsWith(HistorySuffix, StringComparison.Ordinal))
        {
            return Detail(board, symbol: path);
        }

        var symbol = path[..^HistorySuffix.Length];
        return History(board, symbol, after, limit);
    }

    private static Results<Ok<T>, NotFound<string>> OkOrNotFound<T>(T? found)
        where T : class
    {
        return found is null ? TypedResults.NotFound("There is no such symbol.") : TypedResults.Ok(found);
    }

    /// <summary>
    /// Decodes the symbol from the request's own text. A route value keeps %2F but decodes %25, so it cannot tell an
    /// escaped slash from a symbol that contains the characters %2F.
    /// </summary>
    private static string ExactSymbol(string routeValue, HttpContext http)
    {
        var target = http.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
        var path = target.Split('?')[0];

        // The symbol follows /api/symbols/. A target of another form, such as a whole URL, falls back on the route.
        return path.Split('/') is ["", _, _, var symbol, ..] ? Uri.UnescapeDataString(symbol) : routeValue;
    }
}
