using System.Diagnostics;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming;
using RegimeMonitor.Streaming.Embedded;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Host.Feeds;

/// <summary>Publishes ticks at a rate, and on the embedded broker no faster than the slowest stage reads.</summary>
internal sealed class TickFeed(Cluster cluster, CancellationToken stop) : IDisposable
{
    // A partition of the embedded broker holds about 7,000 states at worst.
    private const int PacedChunk = 1000;
    private const int AllowedLag = 500;

    private readonly Publisher publisher = new(cluster, stop);
    private readonly FeedPacer? pacer = cluster.IsEmbedded
        ? new(cluster, [Topologies.Ingest, Topologies.Filter, Topologies.Recalibrate, Topologies.Alerts])
        : null;

    /// <summary>Ticks a second.</summary>
    public double? Rate { get; init; }

    /// <summary>Returns once the broker has them all.</summary>
    public async Task SendAsync(IEnumerable<Tick> ticks, Action<double>? progress = null)
    {
        var (clock, sent) = (Stopwatch.StartNew(), 0);
        foreach (var chunk in ticks.Chunk(pacer is null ? 20 * PacedChunk : PacedChunk))
        {
            if (sent > 0)
            {
                WaitForStages(AllowedLag);
            }

            foreach (var tick in chunk)
            {
                if (TimeSpan.FromSeconds(sent++ / Rate ?? 0) - clock.Elapsed is { TotalMilliseconds: >= 1 } early)
                {
                    await Task.Delay(early, stop);
                }

                publisher.Send(new OutputRecord(Topic.Ticks, tick.Symbol, tick));
                progress?.Invoke(1);
            }

            await publisher.ConfirmAsync(stop);
        }

        if (sent > PacedChunk && pacer?.HasOvertaken(Topologies.Ingest) == true)
        {
            throw new FatalException(
                $"The embedded broker has dropped ticks that Ingest has not read: {EmbeddedBroker.Caveat}. Start the monitor first, then replay."
            );
        }
    }

    public void WaitForStages(int allowedLag)
    {
        foreach (var stalled in pacer?.WaitUntilWithin(allowedLag, stop) ?? [])
        {
            Console.Error.WriteLine(
                $"warning: the {stalled} stage has stopped reading, so the feed no longer waits for it. The embedded broker may drop what it has not read."
            );
        }
    }

    public void Dispose()
    {
        pacer?.Dispose();
        publisher.Dispose();
    }
}
