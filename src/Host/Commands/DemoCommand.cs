using System.CommandLine;
using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Host.Feeds;
using RegimeMonitor.Host.Service;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Streaming.Feeds;

namespace RegimeMonitor.Host.Commands;

internal sealed class DemoCommand : MonitorCommand
{
    private readonly Option<string?> file;
    private readonly KafkaFlags flags;
    private readonly FileFlags reading;

    public DemoCommand()
        : base("demo", "Run everything on a simulated market, or on a file, until Ctrl-C.", "demo --file prices.csv")
    {
        file = this.Flag<string?>("--file", "Run this file's history through the monitor instead.", "FILE");
        flags = new KafkaFlags(this, connects: false).Add(
            "--urls",
            "Where HTTP listens. Default: http://127.0.0.1:5080, or a free port.",
            "URL"
        );
        reading = new FileFlags(this);
        flags.Add(reading.Zone);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        // Whatever the environment says, a demo never writes to a real cluster.
        var settings = flags.Read(parsed);
        settings = settings with
        {
            Kafka = settings.Kafka with { Brokers = null, Properties = new([]) },
            Stages = MonitorSettings.AllStages,
            Urls = settings.Urls ?? [HttpServer.DefaultOrFreeUrl()],
        };
        var ticks = parsed.GetValue(file) is { } path
            ? TimeOrder.Merge(reading.Read(parsed, path).Select(series => series.Ticks)).ToList()
            : null;

        await using var monitor = await MonitorService.StartAsync(settings, quiet: true);
        monitor.PrintAddresses();
        var view = new TerminalView(monitor.Cluster);
        await Together.RunAsync(
            [monitor.RunAsync, token => FeedAsync(monitor, ticks, view, token), Together.OnThread(view.ShowSymbols)],
            stop
        );
    }

    private static async Task FeedAsync(
        MonitorService monitor,
        List<Tick>? ticks,
        TerminalView view,
        CancellationToken stop
    )
    {
        using var feed = new TickFeed(monitor.Cluster, Console.Error, stop);
        async Task SettleAsync()
        {
            feed.WaitForStages(allowedLag: 0);
            await Together.UntilAsync(() => !monitor.IsFitting, stop);
        }

        await Together.UntilAsync(() => monitor.IsReady, stop);
        if (ticks is null)
        {
            var market = new SimulatedMarket();
            view.Say("Backfilling a simulated market and fitting its models.");
            await feed.SendAsync(market.Backfill(DateTime.UtcNow));
            await SettleAsync();
            view.Say("Live. A storm is due within half a minute. Ctrl-C stops.");
            await market.RunAsync(feed, stop);
            return;
        }

        // One refit interval at a time, so that every stretch is filtered with the parameters that it would have had live.
        view.Say($"Running {ticks.Count} ticks through the monitor, refitting on the way.");
        foreach (var stretch in ticks.Chunk(250 * ticks.DistinctBy(tick => tick.Symbol).Count()))
        {
            await feed.SendAsync(stretch);
            await SettleAsync();
        }

        view.Say($"All {ticks.Count} ticks are through. Ctrl-C stops.");
        await stop.WhenCancelled();
    }
}
