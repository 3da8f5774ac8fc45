using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Logging;
using Prometheus;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Web.Board;
using RegimeMonitor.Web.Http;

namespace RegimeMonitor.Web;

/// <summary>
/// States, previews, parameters and alerts in; the HTTP API and the dashboard out. This stage only reads the topics,
/// so it has no checkpoint, and any number of copies can run side by side.
/// </summary>
internal sealed class WebStage
{
    /// <summary>The points of history that all symbols share. They take about 200 MB.</summary>
    private const int TotalPoints = 2_000_000;

    private readonly MarketBoard board = new(TotalPoints);
    private readonly BoardFeed feed;

    public WebStage(Cluster cluster, IMetricFactory metrics, ILogger logger)
    {
        feed = new BoardFeed(cluster, board, metrics, logger);
    }

    /// <summary>Why it is not ready, or null if the board has caught up and the broker can be reached.</summary>
    public string? Obstacle => feed.Readiness.Obstacle;

    /// <summary>Serves the API and the dashboard. The server must be built with <see cref="Api.AddApi"/>.</summary>
    public void MapRoutes(WebApplication app)
    {
        app.MapApi(board, feed);
        app.MapDashboard();
    }

    /// <summary>Keeps the board up to date until it is stopped. It blocks, so it needs a thread of its own.</summary>
    public void Run(CancellationToken stop) => feed.Run(stop);
}
