using System.Diagnostics;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Streaming.Feeds;

/// <summary>Lets a stage's loop, which must not block, wait as a feed does for the stages to catch up.</summary>
/// <param name="cluster">Only the embedded broker ever has to be waited for.</param>
/// <param name="warnings">Gets a line when a stage has stopped, and is no longer waited for.</param>
internal sealed class BrokerRoom(Cluster cluster, TextWriter warnings) : IDisposable
{
    // A pacer gives up a stage for good, which suits a command. A stage that is back must be waited for again.
    private static readonly TimeSpan PacerLife = TimeSpan.FromMinutes(2);

    private readonly Stopwatch pacerAge = new();
    private readonly CancellationTokenSource stop = new();
    private readonly Lock gate = new();

    // It has clients of its own, which most processes never need.
    private IFeedPacer? pacer;
    private Task waiting = Task.CompletedTask;

    /// <summary>Completes once the stages have read what was published. Callers share one wait.</summary>
    public Task WaitAsync()
    {
        lock (gate)
        {
            if (waiting.IsCompleted)
            {
                waiting = Task.Run(Wait);
            }

            return waiting;
        }
    }

    public void Dispose()
    {
        stop.Cancel();
        waiting.WaitForEnd();
        pacer?.Dispose();
        stop.Dispose();
    }

    private void Wait()
    {
        if (pacer is null || pacerAge.Elapsed > PacerLife)
        {
            var fresh = cluster.Kind.CreateFeedPacer(cluster, warnings);
            pacer?.Dispose();
            pacer = fresh;
            pacerAge.Restart();
        }

        pacer.WaitForStages(allowedLag: 0, stop.Token);
    }
}
