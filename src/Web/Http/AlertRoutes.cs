using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Web.Board;

namespace RegimeMonitor.Web.Http;

/// <summary>The route <c>/api/alerts</c>.</summary>
internal static class AlertRoutes
{
    private const int DefaultLimit = 100;

    public static void MapAlerts(this WebApplication app, MarketBoard board)
    {
        var recent = (string? symbol, string? kind, string? severity, int? limit) =>
            board.Alerts(alert => Matches(alert, symbol, kind, severity), limit ?? DefaultLimit);
        app.MapGet("/api/alerts", recent).WithSummary("Recent alerts, newest first.");
    }

    private static bool Matches(Alert alert, string? symbol, string? kind, string? severity) =>
        (symbol is null || alert.Symbol == symbol)
        && (kind is null || alert.Kind == kind)
        && (severity is null || alert.Severity == severity);
}
