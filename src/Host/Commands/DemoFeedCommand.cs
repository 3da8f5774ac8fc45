using RegimeMonitor.Host.Feeds;
using RegimeMonitor.Host.Service;
using RegimeMonitor.Streaming.Feeds;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Host.Commands;

internal sealed class DemoFeedCommand : MonitorCommand
{
    public DemoFeedCommand()
        : base(
            "demo-feed",
            "Publish the demo's simulated market to a broker, until Ctrl-C.",
            "demo-feed --brokers localhost:9092"
        )
    {
        var kafka = new KafkaFlags(this);
        SetAction(
            async (parsed, stop) =>
            {
                using var cluster = await KafkaFlags.ConnectAsync(kafka.Read(parsed), Topic.Ticks);
                async Task FeedAsync(CancellationToken token)
                {
                    using var feed = new TickFeed(cluster, Console.Error, token);
                    var market = new SimulatedMarket();
                    await feed.SendAsync(market.Backfill(DateTime.UtcNow));
                    Console.WriteLine($"Publishing a simulated market to {cluster.Topics[Topic.Ticks]}.");
                    await market.RunAsync(feed, token);
                }

                await Together.RunAsync([FeedAsync], stop);
            }
        );
    }
}
