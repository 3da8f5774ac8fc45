using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace RegimeMonitor.Web.Http;

/// <summary>The routes that answer with server-sent events.</summary>
internal static class StreamRoutes
{
    private const int MostOverviewRows = 200;

    public static void MapStreams(this WebApplication app, EventStreams streams)
    {
        var changes = (string? symbol, CancellationToken disconnected) =>
            TypedResults.ServerSentEvents(streams.Changes(symbol, disconnected));
        app.MapGet("/api/stream", changes)
            .WithSummary(
                "Server-sent events: state, preview, alert and status. States and previews are conflated, so read the topics for every one."
            );

        // Only the dashboard uses this route. It may change with any release, so the API's description leaves it out.
        var overviews = (string? search, int? offset, int? limit, CancellationToken disconnected) =>
        {
            var rows = Math.Min(limit ?? MostOverviewRows, MostOverviewRows);
            return TypedResults.ServerSentEvents(streams.Overviews(search, offset ?? 0, rows, disconnected));
        };
        app.MapGet("/dashboard/overview", overviews).ExcludeFromDescription();
    }
}
