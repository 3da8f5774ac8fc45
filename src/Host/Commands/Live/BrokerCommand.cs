using System.CommandLine;
using RegimeMonitor.Host.Service;
using RegimeMonitor.Streaming.Embedded;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Host.Commands.Live;

internal sealed class BrokerCommand : MonitorCommand
{
    private readonly KafkaFlags kafkaFlags;

    public BrokerCommand()
        : base(
            "broker",
            "Run the embedded broker alone. Its first line of output is its host:port.",
            "broker --partitions 4"
        )
    {
        kafkaFlags = new KafkaFlags(this, connects: false);
        kafkaFlags.Add("--partitions", "The partitions of each topic. Default: 8.", "N");
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var kafka = kafkaFlags.Read(parsed).Kafka;
        using var broker = new EmbeddedBroker(kafka.Topics, kafka.Partitions ?? KafkaSettings.DefaultPartitions);
        Console.WriteLine(broker.Address);
        Console.Error.WriteLine($"The embedded broker is for trials: {EmbeddedBroker.Caveat}. Ctrl-C stops it.");
        await stop.WhenCancelled();
    }
}
