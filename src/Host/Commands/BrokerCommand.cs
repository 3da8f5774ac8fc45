using RegimeMonitor.Host.Service;
using RegimeMonitor.Streaming.Embedded;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Host.Commands;

internal sealed class BrokerCommand : MonitorCommand
{
    public BrokerCommand()
        : base(
            "broker",
            "Run the embedded broker alone. Its first line of output is its host:port.",
            "broker --partitions 4"
        )
    {
        var flags = new KafkaFlags(this, connects: false).Add(
            "--partitions",
            "The partitions of each topic. Default: 8.",
            "N"
        );
        SetAction(
            async (parsed, stop) =>
            {
                var kafka = flags.Read(parsed).Kafka;
                using var broker = new EmbeddedBroker(
                    kafka.Topics,
                    kafka.Partitions ?? KafkaSettings.DefaultPartitions
                );
                Console.WriteLine(broker.Address);
                Console.Error.WriteLine(
                    $"The embedded broker is for trials: {EmbeddedBroker.Caveat}. Ctrl-C stops it."
                );
                await stop.WhenCancelled();
            }
        );
    }
}
