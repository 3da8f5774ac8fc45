using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>
/// Tells the consumer group how far each partition has been read, once the output for that input is acknowledged.
/// Ingest resumes from these offsets. Other stages resume from checkpoints, and their offsets mainly show the lag.
/// </summary>
internal sealed class ProgressReporter(Publisher publisher, IGroupMembership membership)
{
    private readonly Dictionary<int, long> acknowledged = [];

    // These positions will be safe to report once the delivery has completed.
    private readonly Dictionary<int, long> pending = [];
    private Task delivery = Task.CompletedTask;

    /// <summary>For each partition, the last position before which all input is known to have its output out.</summary>
    public IReadOnlyDictionary<int, long> Acknowledged => acknowledged;

    /// <summary>Reports where a worker stands after its takeover, which has waited for all of its output.</summary>
    public void Begin(PartitionWorker worker) => Store(worker.Partition, worker.Position);

    public void Forget(PartitionWorker worker)
    {
        acknowledged.Remove(worker.Partition);
        pending.Remove(worker.Partition);
    }

    /// <summary>Reports the positions that have become safe, and notes the next ones. It does not wait.</summary>
    /// <exception cref="DeliveryException">Some output was not delivered.</exception>
    public void Report(IEnumerable<PartitionWorker> workers)
    {
        if (!delivery.IsCompleted)
        {
            return;
        }

        delivery.Join();
        foreach (var (partition, position) in pending)
        {
            Store(partition, position);
        }

        pending.Clear();
        delivery = publisher.Acknowledged();
        foreach (var worker in workers.Where(worker => worker.Position != acknowledged[worker.Partition]))
        {
            pending[worker.Partition] = worker.Position;
        }
    }

    private void Store(int partition, long position)
    {
        acknowledged[partition] = position;
        membership.Store(partition, position);
    }
}
