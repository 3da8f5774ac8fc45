using Microsoft.Extensions.Logging;
using Prometheus;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Alerts.Deliveries;

/// <summary>Keeps a worker running for each subscription. The subscriptions can be changed while it runs.</summary>
internal sealed class Subscribers(Cluster cluster, IMetricFactory metricFactory, ILogger logger) : IDisposable
{
    // Other threads read this list, so it is replaced whole and never changed.
    private volatile List<DeliveryWorker> workers = [];

    /// <summary>Why some subscription cannot read alerts, or null if all can.</summary>
    public string? Obstacle => workers.Select(worker => worker.Obstacle).FirstOrDefault(why => why is not null);

    /// <summary>
    /// Makes these the subscriptions. Unchanged ones are left alone, and new ones begin with the next alert.
    /// </summary>
    public void Apply(IReadOnlyList<Subscription> wanted, CancellationToken cancel)
    {
        var kept = workers.FindAll(worker => wanted.Any(worker.Subscription.IsSameAs));
        var keptNames = kept.ConvertAll(worker => worker.Subscription.Name);
        var added = wanted.Where(subscription => !keptNames.Contains(subscription.Name)).ToList();

        // The broker is asked before anything is stopped, so that a failure leaves the present workers running.
        var starts = added.Count == 0 ? [] : EndsOfAlerts(cancel);
        Stop([.. workers.Except(kept)]);
        workers = [.. kept, .. added.Select(subscription => Start(subscription, starts))];
    }

    /// <summary>Throws the fault that has ended a worker, if one has.</summary>
    public void CheckHealth() => workers.ForEach(worker => worker.ThrowIfFaulted());

    public void Dispose()
    {
        Stop(workers);
        workers = [];
    }

    private static void Stop(List<DeliveryWorker> leaving)
    {
        // All are told before any is waited for, so that they wind down side by side.
        leaving.ForEach(worker => worker.RequestStop());
        leaving.ForEach(worker => worker.Dispose());
    }

    private DeliveryWorker Start(Subscription subscription, Dictionary<int, long> starts)
    {
        var worker = new DeliveryWorker(subscription, cluster, metricFactory, logger);
        worker.Start(starts);
        return worker;
    }

    /// <summary>The offset that the next alert will have, in each partition.</summary>
    private Dictionary<int, long> EndsOfAlerts(CancellationToken cancel)
    {
        var partitions = Enumerable.Range(0, cluster.Partitions);
        var bounds = cluster.Bounds(Topic.Alerts, partitions, cancel);
        return bounds.ToDictionary(partition => partition.Key, partition => partition.Value.High);
    }
}
