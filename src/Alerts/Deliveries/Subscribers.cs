using Microsoft.Extensions.Logging;
using Prometheus;
using RegimeMonitor.Streaming;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Loop;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Alerts.Deliveries;

/// <summary>Runs each subscription on a thread and a consumer group of its own, and swaps them while it runs.</summary>
internal sealed partial class Subscribers(Cluster cluster, IMetricFactory metricFactory, ILogger logger) : IDisposable
{
    private volatile List<Running> running = [];

    public bool IsReady => running.TrueForAll(one => one.HasJoined);

    /// <summary>Starts the new ones at the present end of the alerts, and leaves the unchanged ones alone.</summary>
    public void Apply(IReadOnlyList<Subscription> wanted, CancellationToken cancel)
    {
        var kept = running.FindAll(one => wanted.Any(one.Subscription.IsSameAs));
        var added = wanted
            .Where(subscription => !kept.Exists(one => one.Subscription.Name == subscription.Name))
            .ToList();
        var ends =
            added.Count == 0
                ? []
                : cluster
                    .Bounds(Topic.Alerts, Enumerable.Range(0, cluster.Partitions), cancel)
                    .ToDictionary(entry => entry.Key, entry => entry.Value.High);
        Stop([.. running.Except(kept)]);
        running = [.. kept, .. added.Select(subscription => Start(subscription, ends))];
    }

    /// <summary>Throws a fault that has ended a subscription's thread.</summary>
    public void CheckHealth() => running.Find(one => one.Work.IsFaulted)?.Work.GetAwaiter().GetResult();

    public void Dispose()
    {
        Stop(running);
        running = [];
    }

    private static void Stop(List<Running> leaving)
    {
        leaving.ForEach(one => one.Stop.Cancel());
        foreach (var one in leaving)
        {
            Task.WaitAny(one.Work);
            one.Stop.Dispose();
        }
    }

    private Running Start(Subscription subscription, Dictionary<int, long> starts)
    {
        var one = new Running(subscription);
        one.Work = Task.Factory.StartNew(
            () => Deliver(one, starts, one.Stop.Token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        return one;
    }

    private void Deliver(Running one, Dictionary<int, long> starts, CancellationToken stop)
    {
        var metrics = new DeliveryMetrics(metricFactory, one.Subscription.Name);
        using var courier = new Courier(one.Subscription, metrics, logger);
        while (!stop.IsCancellationRequested)
        {
            try
            {
                using var reader = new BatchReader(
                    cluster,
                    cluster.Topics.Group($"deliver.{one.Subscription.Name}"),
                    Topic.Alerts,
                    starts,
                    courier
                );
                while (!stop.IsCancellationRequested)
                {
                    reader.Poll(stop);
                    one.HasJoined = reader.HasJoined;
                }
            }
            catch (Exception error)
                when (Failures.IsFromKafka(error)
                    || (error is OperationCanceledException && stop.IsCancellationRequested)
                )
            {
                one.HasJoined = false;
                if (!stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(1)))
                {
                    LogRestart(logger, one.Subscription.Name, cluster.Clients.Redact(error.Message));
                }
            }
        }

        metrics.Backlog.Remove();
    }

    [LoggerMessage(LogLevel.Warning, "Deliveries to {Subscription} start again after a Kafka failure: {Reason}")]
    private static partial void LogRestart(ILogger logger, string subscription, string reason);

    private sealed class Running(Subscription subscription)
    {
        public Subscription Subscription => subscription;

        public CancellationTokenSource Stop { get; } = new();

        public Task Work { get; set; } = Task.CompletedTask;

        public bool HasJoined { get; set; }
    }
}
