using System.Diagnostics;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using RegimeMonitor.Web.Board;

namespace RegimeMonitor.Web.Http;

/// <summary>Each reader asks the board what has changed when it is ready for more, so a slow one holds up nothing.</summary>
internal sealed class EventStreams(MarketBoard board, BoardFeed feed, CancellationToken shutdown)
{
    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(2);

    public IAsyncEnumerable<SseItem<object>> Changes(string? symbol, CancellationToken gone)
    {
        var seen = board.Version;
        IEnumerable<SseItem<object>> Next()
        {
            (seen, var states, var alerts) = board.Since(seen);
            return states
                .Where(state => symbol is null || state.Symbol == symbol)
                .Select(state => new SseItem<object>(state, "state"))
                .Concat(
                    alerts
                        .Where(alert => symbol is null || alert.Symbol == symbol)
                        .Select(alert => new SseItem<object>(alert, "alert"))
                );
        }

        return Repeat(TimeSpan.FromMilliseconds(200), Next, gone);
    }

    public IAsyncEnumerable<SseItem<object>> Overviews(string? search, int offset, int limit, CancellationToken gone)
    {
        var seen = -1L;
        IEnumerable<SseItem<object>> Next()
        {
            (var before, seen) = (seen, board.Version);
            return before == seen ? [] : [new SseItem<object>(Overview.Of(board, search, offset, limit), "overview")];
        }

        return Repeat(TimeSpan.FromMilliseconds(500), Next, gone);
    }

    /// <summary>The regular <c>status</c> event lets a reader tell a quiet market from a dead connection.</summary>
    private async IAsyncEnumerable<SseItem<object>> Repeat(
        TimeSpan interval,
        Func<IEnumerable<SseItem<object>>> next,
        [EnumeratorCancellation] CancellationToken gone
    )
    {
        using var end = CancellationTokenSource.CreateLinkedTokenSource(gone, shutdown);
        var (beatAt, status) = (0L, "");
        while (!end.IsCancellationRequested)
        {
            if (feed.Status != status || Stopwatch.GetElapsedTime(beatAt) >= Beat)
            {
                (beatAt, status) = (Stopwatch.GetTimestamp(), feed.Status);
                yield return new SseItem<object>(new { Status = status, Now = DateTime.UtcNow }, "status");
            }

            foreach (var item in next())
            {
                yield return item;
            }

            await Task.Delay(interval, end.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
