using System.CommandLine;
using RegimeMonitor.Host.Service;
using RegimeMonitor.Streaming.Feeds;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Host.Commands.Live;

internal sealed class DemoFeedCommand : MonitorCommand
{
    private readonly KafkaFlags kafkaFlags;

    public DemoFeedCommand()
        : base(
            "demo-feed",
            "Publish the demo's simulated market to a broker, until Ctrl-C.",
            "demo-feed --brokers localhost:9092"
        )
    {
        kafkaFlags = new KafkaFlags(this);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        using var cluster = await RunningCluster.ConnectAsync(kafkaFlags.Read(parsed), Topic.Ticks);

        // The feed is run as a job, for which Ctrl-C is the normal end and no failure.
        await Together.RunAsync([token => FeedAsync(cluster, token)], stop);
    }

    private static async Task FeedAsync(Cluster cluster, CancellationToken stop)
    {
        using var feed = new TickFeed(cluster, Console.Error, stop);
        var simulation = new SimulatedFeed(feed);
        await simulation.BackfillAsync();
        Console.WriteLine($"Publishing a simulated market to {cluster.Topics[Topic.Ticks]}.");
        await simulation.RunLiveAsync(stop);
    }
}
