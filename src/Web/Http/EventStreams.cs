using System.Diagnostics;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using RegimeMonitor.Web.Board;

namespace RegimeMonitor.Web.Http;

/// <summary>
/// Turns the board into streams of server-sent events. Each reader asks the board what has changed when it is ready
/// for more, so a slow one holds up nothing.
/// </summary>
internal sealed class EventStreams(MarketBoard board, BoardFeed feed, CancellationToken shutdown)
{
    private static readonly TimeSpan ChangesInterval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan OverviewInterval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan StatusInterval = TimeSpan.FromSeconds(2);

    /// <summary>The states, previews and alerts from this moment on, of one symbol or of all.</summary>
    public IAsyncEnumerable<SseItem<object>> Changes(string? symbol, CancellationToken disconnected)
    {
        var seen = board.Version;
        return Poll(ChangesInterval, NewEvents, disconnected);

        IEnumerable<SseItem<object>> NewEvents()
        {
            var changes = board.Since(seen, symbol);
            seen = changes.Version;
            foreach (var state in changes.States)
            {
                yield return new SseItem<object>(state, "state");
            }

            foreach (var preview in changes.Previews)
            {
                yield return new SseItem<object>(preview, "preview");
            }

            foreach (var alert in changes.Alerts)
            {
                yield return new SseItem<object>(alert, "alert");
            }
        }
    }

    /// <summary>One page of the overview: at once, and again whenever the board has changed.</summary>
    public IAsyncEnumerable<SseItem<object>> Overviews(
        string? search,
        int offset,
        int limit,
        CancellationToken disconnected
    )
    {
        long? seen = null;
        return Poll(OverviewInterval, NewEvents, disconnected);

        IEnumerable<SseItem<object>> NewEvents()
        {
            var version = board.Version;
            if (version != seen)
            {
                seen = version;
                yield return new SseItem<object>(Overview.Of(board, search, offset, limit), "overview");
            }
        }
    }

    /// <summary>
    /// Asks for new events at every interval. It adds a regular <c>status</c> event, which lets a reader tell a quiet
    /// market from a dead connection.
    /// </summary>
    private async IAsyncEnumerable<SseItem<object>> Poll(
        TimeSpan interval,
        Func<IEnumerable<SseItem<object>>> newEvents,
        [EnumeratorCancellation] CancellationToken disconnected
    )
    {
        using var end = CancellationTokenSource.CreateLinkedTokenSource(disconnected, shutdown);
        string? sentStatus = null;
        var statusSentAt = 0L;
        while (!end.IsCancellationRequested)
        {
            var status = feed.Status;
            if (status != sentStatus || Stopwatch.GetElapsedTime(statusSentAt) >= StatusInterval)
            {
                sentStatus = status;
                statusSentAt = Stopwatch.GetTimestamp();
                yield return new SseItem<object>(new StatusEvent(status, DateTime.UtcNow), "status");
            }

            foreach (var item in newEvents())
            {
                yield return item;
            }

            await Task.Delay(interval, end.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private sealed record StatusEvent(string Status, DateTime Now);
}
