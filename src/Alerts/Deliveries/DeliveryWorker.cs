using Microsoft.Extensions.Logging;
using Prometheus;
using RegimeMonitor.Streaming;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Loop;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Alerts.Deliveries;

/// <summary>
/// Feeds the alerts topic to one subscription's <see cref="Courier"/>. It has a thread and a consumer group of its own,
/// so a subscriber that is down holds up no other.
/// </summary>
internal sealed partial class DeliveryWorker(
    Subscription subscription,
    Cluster cluster,
    IMetricFactory metricFactory,
    ILogger logger
) : IDisposable
{
    private static readonly TimeSpan RestartDelay = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource stopping = new();
    private Task work = Task.CompletedTask;

    public Subscription Subscription => subscription;

    /// <summary>Whether it has joined its consumer group and knows where to read.</summary>
    public bool HasJoined { get; private set; }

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

    private static bool IsCausedByStop(Exception error, CancellationToken stop) =>
        error is OperationCanceledException && stop.IsCancellationRequested;

    private void Run(Dictionary<int, long> starts, CancellationToken stop)
    {
        var metrics = new DeliveryMetrics(metricFactory, subscription.Name);
        using var courier = new Courier(subscription, metrics, logger);
        while (!stop.IsCancellationRequested)
        {
            try
            {
                ReadUntilStopped(courier, starts, stop);
            }
            catch (Exception error) when (Failures.IsFromKafka(error) || IsCausedByStop(error, stop))
            {
                HasJoined = false;
                var isStopping = stop.WaitHandle.WaitOne(RestartDelay);
                if (!isStopping)
                {
                    LogRestart(logger, subscription.Name, cluster.Clients.Redact(error.Message));
                }
            }
        }

        metrics.Backlog.Remove();
    }

    private void ReadUntilStopped(Courier courier, Dictionary<int, long> starts, CancellationToken stop)
    {
        var group = cluster.Topics.Group($"deliver.{subscription.Name}");
        using var reader = new BatchReader(cluster, group, Topic.Alerts, starts, courier);
        while (!stop.IsCancellationRequested)
        {
            reader.Poll(stop);
            HasJoined = reader.HasJoined;
        }
    }

    [LoggerMessage(LogLevel.Warning, "Deliveries to {Subscription} start again after a Kafka failure: {Reason}")]
    private static partial void LogRestart(ILogger logger, string subscription, string reason);
}
