using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.DependencyInjection;
using RegimeMonitor.Web.Board;

namespace RegimeMonitor.Web.Http;

/// <summary>The routes under <c>/api</c>.</summary>
internal static class Api
{
    private const string SymbolsPath = "/api/symbols/";
    private const string HistorySuffix = "/history";
    private const int LongestPage = 200;

    public static void AddApi(this IServiceCollection services) =>
        services
            .ConfigureHttpJsonOptions(json =>
            {
                json.SerializerOptions.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
                json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
            })
            .AddEndpointsApiExplorer()
            .AddOpenApi(openApi =>
                openApi.AddDocumentTransformer(
                    (document, _, _) =>
                    {
                        document.Info.Title = "Regime Monitor";
                        return Task.CompletedTask;
                    }
                )
            );

    public static void MapApi(this WebApplication app, MarketBoard board, BoardFeed feed)
    {
        var streams = new EventStreams(board, feed, app.Lifetime.ApplicationStopping);
        app.MapOpenApi();

        app.MapGet("/api/symbols", (string? search, int? offset, int? limit) =>
                board
                    .Ranked()
                    .Where(symbol => Matches(symbol, search))
                    .Skip(offset ?? 0)
                    .Take(limit ?? int.MaxValue)
                    .Select(symbol => symbol.State)
            )
            .WithSummary("The latest state of each symbol, most at risk first.");

        app.MapGet(SymbolsPath + "{symbol}", (string symbol, HttpContext http) => Detail(board, Exact(symbol, http)))
            .WithSummary("A symbol's latest state, and the parameters in force.");

        app.MapGet(
                SymbolsPath + "{symbol}" + HistorySuffix,
                (string symbol, long? after, int? limit, HttpContext http) =>
                    History(board, Exact(symbol, http), after, limit)
            )
            .WithSummary("A symbol's latest returns after a sequence number, oldest first, with their figures.");

        // For BTC/USD typed as it is.
        app.MapGet(SymbolsPath + "{**path}", IResult (string path, long? after, int? limit) =>
                path.EndsWith(HistorySuffix, StringComparison.Ordinal)
                    ? History(board, path[..^HistorySuffix.Length], after, limit)
                    : Detail(board, path)
            )
            .ExcludeFromDescription();

        app.MapGet("/api/alerts", (string? symbol, string? kind, string? severity, int? limit) =>
                board.Alerts(
                    alert =>
                        (symbol ?? alert.Symbol) == alert.Symbol
                        && (kind ?? alert.Kind) == alert.Kind
                        && (severity ?? alert.Severity) == alert.Severity,
                    limit ?? 100
                )
            )
            .WithSummary("Recent alerts, newest first.");

        app.MapGet("/api/stream", (string? symbol, CancellationToken gone) =>
                TypedResults.ServerSentEvents(streams.Changes(symbol, gone))
            )
            .WithSummary(
                "Server-sent events: state, alert and status. States are conflated, so read the topic for every one."
            );

        // The dashboard's own, and no promise to others.
        app.MapGet("/dashboard/overview", (string? search, int? offset, int? limit, CancellationToken gone) =>
                TypedResults.ServerSentEvents(
                    streams.Overviews(search, offset ?? 0, Math.Min(limit ?? LongestPage, LongestPage), gone)
                )
            )
            .ExcludeFromDescription();
    }

    public static bool Matches(SymbolDetail symbol, string? search) =>
        symbol.State.Symbol.Contains(search?.Trim() ?? "", StringComparison.OrdinalIgnoreCase);

    private static Results<Ok<SymbolDetail>, NotFound<string>> Detail(MarketBoard board, string symbol) =>
        OrNotFound(board.Find(symbol));

    private static Results<Ok<List<HistoryPoint>>, NotFound<string>> History(
        MarketBoard board,
        string symbol,
        long? after,
        int? limit
    ) => OrNotFound(board.History(symbol, after ?? 0, Math.Max(0, limit ?? MarketBoard.LongestHistory)));

    private static Results<Ok<T>, NotFound<string>> OrNotFound<T>(T? found)
        where T : class => found is null ? TypedResults.NotFound("There is no such symbol.") : TypedResults.Ok(found);

    /// <summary>A route value keeps %2F but decodes %25, so only the request's own text tells a slash from the characters %2F.</summary>
    private static string Exact(string routeValue, HttpContext http) =>
        http.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0].Split('/')
            is ["", _, _, var segment, ..]
            ? Uri.UnescapeDataString(segment)
            : routeValue;
}
