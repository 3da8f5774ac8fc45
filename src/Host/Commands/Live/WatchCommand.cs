using System.CommandLine;
using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Host.Commands.Live;

internal sealed class WatchCommand : MonitorCommand
{
    private readonly Option<bool> alerts;
    private readonly Option<bool> json;
    private readonly Option<bool> once;
    private readonly KafkaFlags kafkaFlags;

    public WatchCommand()
        : base(
            "watch",
            "Show a live table of every symbol, or follow the alerts.",
            "watch --brokers localhost:9092 --alerts"
        )
    {
        alerts = this.Flag<bool>("--alerts", "Print the latest alerts and follow them, instead of the table.");
        json = this.Flag<bool>("--json", "Print states or alerts as JSON lines.");
        once = this.Flag<bool>("--once", "Print what there is now, and stop.");
        kafkaFlags = new KafkaFlags(this);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var settings = kafkaFlags.Read(parsed);
        using var cluster = await RunningCluster.ConnectAsync(settings, Topic.States, Topic.Parameters, Topic.Alerts);

        var view = new TerminalView(cluster) { Once = parsed.GetValue(once), AsJson = parsed.GetValue(json) };
        Action<CancellationToken> show = parsed.GetValue(alerts) ? view.FollowAlerts : view.ShowSymbols;
        await Task.Run(() => show(stop), CancellationToken.None);
    }
}
