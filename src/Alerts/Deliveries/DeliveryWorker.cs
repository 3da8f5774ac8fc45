using Microsoft.Extensions.Logging;
using Prometheus;
using RegimeMonitor.Streaming;
using RegimeMonitor.Streaming.Health;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Loop;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Alerts.Deliveries;

/// <summary>
/// Feeds the alerts topic to one subscription's <see cref="Courier"/>. It has a thread and a consumer group of its own,
/// so a subscriber that is down holds up no other.
/// </summary>
internal sealed class DeliveryWorker(
    Subscription subscription,
    Cluster cluster,
    IMetricFactory metricFactory,
    ILogger logger
) : IDisposable
{
    private readonly CancellationTokenSource stopping = new();
    private readonly string group = cluster.Topics.DeliveryGroup(subscription.Name);
    private Task work = Task.CompletedTask;
    private volatile bool hasJoined;
    private volatile string? failure;

    public Subscription Subscription => subscription;

    /// <summary>Why it cannot read alerts, or null once it has joined its group and knows where to read.</summary>
    public string? Obstacle => failure ?? (hasJoined ? null : $"it is joining the group {group}");

    /// <summary>Starts the thread.</summary>
    /// <param name="starts">Where to begin in each partition that the group has never read.</param>
    public void Start(Dictionary<int, long> starts)
    {
        work = Task.Factory.StartNew(
            () => Run(starts, stopping.Token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    public void ThrowIfFaulted()
    {
        if (work.IsFaulted)
        {
            work.Join();
        }
    }

    /// <summary>Asks the thread to end, without waiting for it.</summary>
    public void RequestStop() => stopping.Cancel();

    /// <summary>Ends the thread and waits for it.</summary>
    public void Dispose()
    {
        RequestStop();
        work.WaitForEnd();
        stopping.Dispose();
    }

    private void Run(Dictionary<int, long> starts, CancellationToken stop)
    {
        var metrics = new DeliveryMetrics(metricFactory, subscription.Name);
        using var courier = new Courier(subscription, metrics, logger);
        var restarts = new Restarts(cluster, group, logger, report: cause => failure = cause);
        restarts.Run(() => ReadUntilStopped(courier, starts, stop), stop);
        metrics.Backlog.Remove();
    }

    private void ReadUntilStopped(Courier courier, Dictionary<int, long> starts, CancellationToken stop)
    {
        hasJoined = false;
        using var reader = new BatchReader(cluster, group, Topic.Alerts, starts, courier);
        while (!stop.IsCancellationRequested)
        {
            reader.Poll(stop);
            hasJoined = reader.HasJoined;
        }
    }
}
