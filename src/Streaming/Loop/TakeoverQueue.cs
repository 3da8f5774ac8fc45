using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Streaming.Checkpoints;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>Runs takeovers on a thread of their own, so that the partitions already restored keep flowing.</summary>
internal sealed class TakeoverQueue(StageContext context, IGroupMembership membership) : IDisposable
{
    // Restoring only a few partitions at a time bounds the memory that is needed.
    private const int PartitionsAtOnce = 16;

    // A partition stays here until its takeover has finished.
    private readonly SortedSet<int> waiting = [];
    private RunningTakeover? running;

    public bool IsIdle => waiting.Count == 0;

    public void Add(IEnumerable<int> partitions) => waiting.UnionWith(partitions);

    /// <summary>Once this returns, nothing more is done in the name of these partitions.</summary>
    public void Remove(List<int> partitions)
    {
        waiting.ExceptWith(partitions);
        if (running is not null && running.Partitions.Exists(partitions.Contains))
        {
            Abandon();
        }
    }

    /// <summary>Returns the workers that have become ready, and starts the next takeover. It does not wait.</summary>
    public List<PartitionWorker> Advance()
    {
        var ready = CollectFinished();
        if (running is null && !IsIdle)
        {
            running = Start([.. waiting.Take(PartitionsAtOnce)]);
        }

        return ready;
    }

    public void Dispose() => Abandon();

    private RunningTakeover Start(List<int> partitions)
    {
        var cancel = new CancellationTokenSource();
        var work = Task.Factory.StartNew(
            () => Takeover.Run(context, membership, partitions, cancel.Token),
            cancel.Token,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        return new RunningTakeover(partitions, work, cancel);
    }

    private List<PartitionWorker> CollectFinished()
    {
        if (running is not { Work.IsCompleted: true } finished)
        {
            return [];
        }

        running = null;
        finished.Cancel.Dispose();
        var workers = WorkersFrom(finished.Work);
        waiting.ExceptWith(finished.Partitions);
        return workers;
    }

    private List<PartitionWorker> WorkersFrom(Task<List<PartitionWorker>> finished)
    {
        try
        {
            return finished.Join();
        }
        catch (Exception error) when (Binary.IsDamage(error) && context.Topology.Checkpoints is { } topic)
        {
            throw CheckpointLog.Damaged(context.Cluster.Topics[topic], error);
        }
    }

    /// <summary>Stops the takeover that is running. Those of its partitions that still wait get a new one.</summary>
    private void Abandon()
    {
        if (running is null)
        {
            return;
        }

        running.Cancel.Cancel();
        running.Work.WaitForEnd();
        if (running.Work.IsCompletedSuccessfully)
        {
            running.Work.Result.ForEach(worker => worker.Dispose());
        }

        running.Cancel.Dispose();
        running = null;
    }

    private sealed record RunningTakeover(
        List<int> Partitions,
        Task<List<PartitionWorker>> Work,
        CancellationTokenSource Cancel
    );
}
