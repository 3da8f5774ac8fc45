using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Streaming.Feeds;

/// <summary>Lets a stage's loop, which must not block, wait as a feed does for the stages to catch up.</summary>
/// <param name="cluster">Only the embedded broker ever has to be waited for.</param>
/// <param name="warnings">Gets a line when a stage has stopped, and is no longer waited for.</param>
internal sealed class BrokerRoom(Cluster cluster, TextWriter warnings) : IDisposable
{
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
        pacer ??= cluster.Kind.CreateFeedPacer(cluster, warnings);
        pacer.WaitForStages(allowedLag: 0, stop.Token);
    }
}
