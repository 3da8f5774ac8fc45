using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Host.Commands;

internal sealed class WatchCommand : MonitorCommand
{
    public WatchCommand()
        : base(
            "watch",
            "Show a live table of every symbol, or follow the alerts.",
            "watch --brokers localhost:9092 --alerts"
        )
    {
        var alerts = this.Flag<bool>("--alerts", "Print the latest alerts and follow them, instead of the table.");
        var json = this.Flag<bool>("--json", "Print states or alerts as JSON lines.");
        var once = this.Flag<bool>("--once", "Print what there is now, and stop.");
        var kafka = new KafkaFlags(this);
        SetAction(
            async (parsed, stop) =>
            {
                using var cluster = await KafkaFlags.ConnectAsync(
                    kafka.Read(parsed),
                    Topic.States,
                    Topic.Parameters,
                    Topic.Alerts
                );
                var view = new TerminalView(cluster) { Once = parsed.GetValue(once), AsJson = parsed.GetValue(json) };
                await Task.Run(
                    () =>
                        (parsed.GetValue(alerts) ? (Action<CancellationToken>)view.FollowAlerts : view.ShowSymbols)(
                            stop
                        ),
                    CancellationToken.None
                );
            }
        );
    }
}
