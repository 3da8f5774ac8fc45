using RegimeMonitor.Analysis;
using RegimeMonitor.Host.Service;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Host.Commands.Live;

/// <summary>Connects a command that is only a client of the monitor: it starts no broker and makes no topic.</summary>
internal static class RunningCluster
{
    public static Task<Cluster> ConnectAsync(MonitorSettings settings, params Topic[] needed)
    {
        if (settings.Kafka.Brokers is null)
        {
            throw new InputException(
                "This command needs a running broker. Pass --brokers HOST:PORT, or set REGIME_BROKERS. "
                    + "The commands run, demo and broker print their address."
            );
        }

        return Cluster.ConnectAsync(settings.Kafka with { MayCreate = false }, needed, ConsoleLog.Create("kafka"));
    }
}
