using System.Diagnostics;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Feeds;

/// <summary>Publishes ticks at a chosen rate, and no faster than the broker can keep them for the stages.</summary>
/// <param name="cluster">Where to publish.</param>
/// <param name="warnings">Gets a line when the feed gives up waiting for a stage.</param>
/// <param name="stop">Ends any wait.</param>
internal sealed class TickFeed(Cluster cluster, TextWriter warnings, CancellationToken stop) : IDisposable
{
    private const int AllowedLagBetweenChunks = 500;

    private static readonly TimeSpan ShortestDelay = TimeSpan.FromMilliseconds(1);

    private readonly Publisher publisher = new(cluster, stop);
    private readonly IFeedPacer pacer = cluster.Kind.CreateFeedPacer(cluster, warnings);

    /// <summary>The number of ticks to send in a second, or null to send them as fast as possible.</summary>
    public double? Rate { get; init; }

    /// <summary>Completes once the broker has all the ticks.</summary>
    /// <param name="ticks">The ticks, in order.</param>
    /// <param name="progress">Called with the number of ticks that were sent since its last call.</param>
    public async Task SendAsync(IEnumerable<Tick> ticks, Action<double>? progress = null)
    {
        var clock = Stopwatch.StartNew();
        var sent = 0;
        foreach (var chunk in ticks.Chunk(pacer.ChunkSize))
        {
            if (sent > 0)
            {
                WaitForStages(AllowedLagBetweenChunks);
            }

            foreach (var tick in chunk)
            {
                var earlyBy = DueTime(sent) - clock.Elapsed;
                if (earlyBy >= ShortestDelay)
                {
                    await Task.Delay(earlyBy, stop);
                }

                publisher.Send(new OutputRecord(Topic.Ticks, tick.Symbol, tick));
                sent++;
                progress?.Invoke(1);
            }

            await publisher.ConfirmAsync(stop);
        }

        // The broker always has room for one chunk.
        if (sent > pacer.ChunkSize)
        {
            pacer.CheckNothingWasDropped();
        }
    }

    /// <summary>Where the feed is paced, waits until no stage is more than so many records behind.</summary>
    public void WaitForStages(int allowedLag) => pacer.WaitForStages(allowedLag, stop);

    public void Dispose()
    {
        pacer.Dispose();
        publisher.Dispose();
    }

    /// <summary>How long after the first tick the one with this index is to be sent.</summary>
    private TimeSpan DueTime(int index) => Rate is { } rate ? TimeSpan.FromSeconds(index / rate) : TimeSpan.Zero;
}
