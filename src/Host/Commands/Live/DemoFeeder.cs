using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Host.Service;
using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Models;
using RegimeMonitor.Recalibrate;
using RegimeMonitor.Streaming.Feeds;

namespace RegimeMonitor.Host.Commands.Live;

/// <summary>Feeds the demo's own monitor, and tells the viewer what is going on.</summary>
internal sealed class DemoFeeder(MonitorService monitor, TerminalView view)
{
    /// <summary>Feeds a file's ticks or, if there are none, the simulated market, until it is stopped.</summary>
    public async Task RunAsync(List<Tick>? ticksOfFile, CancellationToken stop)
    {
        using var feed = new TickFeed(monitor.Cluster, Console.Error, stop);
        await Together.UntilAsync(() => monitor.IsReady, stop);
        if (ticksOfFile is null)
        {
            await SimulateAsync(feed, stop);
        }
        else
        {
            await ReplayAsync(feed, ticksOfFile, stop);
        }
    }

    private async Task SimulateAsync(TickFeed feed, CancellationToken stop)
    {
        var simulation = new SimulatedFeed(feed);
        view.Say("Backfilling a simulated market and fitting its models.");
        await simulation.BackfillAsync();
        await WaitForFitsAsync(feed, stop);

        view.Say("Live. A storm is due within half a minute. Ctrl-C stops.");
        await simulation.RunLiveAsync(stop);
    }

    private async Task ReplayAsync(TickFeed feed, List<Tick> ticks, CancellationToken stop)
    {
        var allTicks = Plural.Of(ticks.Count, "tick");
        view.Say($"Running {allTicks} through the monitor, refitting on the way.");

        // Pausing for each refit gives every stretch the parameters that it would have had live.
        var symbolCount = ticks.DistinctBy(tick => tick.Symbol).Count();
        foreach (var stretch in ticks.Chunk(RefitPolicy.DefaultEvery * symbolCount))
        {
            await feed.SendAsync(stretch);
            await WaitForFitsAsync(feed, stop);
        }

        var done = ticks.Count == 1 ? "The tick is through." : $"All {allTicks} are through.";
        view.Say($"{done} Ctrl-C stops.");
        await stop.WhenCancelled();
    }

    /// <summary>Waits until the stages have read all that was sent, and the fits that it set off are done.</summary>
    private async Task WaitForFitsAsync(TickFeed feed, CancellationToken stop)
    {
        feed.WaitForStages(allowedLag: 0);
        await Together.UntilAsync(() => !monitor.IsFitting, stop);
    }
}
