using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Feeds;

namespace RegimeMonitor.Host.Commands.Live;

/// <summary>Publishes the simulated market: first its history, and then live ticks by the clock.</summary>
internal sealed class SimulatedFeed(TickFeed feed)
{
    private readonly SimulatedMarket market = new();

    public Task BackfillAsync() => feed.SendAsync(market.Backfill(DateTime.UtcNow));

    public async Task RunLiveAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(SimulatedMarket.Step);
        while (await timer.WaitForNextTickAsync(stop))
        {
            await feed.SendAsync(market.NextTicks(DateTime.UtcNow));
        }
    }
}
