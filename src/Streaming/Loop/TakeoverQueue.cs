using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>Restores partitions on a thread of its own, a few at a time to bound memory, while the others keep flowing.</summary>
internal sealed class TakeoverQueue(StageContext context) : IDisposable
{
    private const int BatchSize = 16;

    private readonly SortedSet<int> waiting = [];
    private CancellationTokenSource cancel = new();
    private List<int> batch = [];
    private Task<List<PartitionWorker>>? running;

    public bool IsIdle => waiting.Count == 0;

    public void Add(IEnumerable<int> partitions) => waiting.UnionWith(partitions);

    /// <summary>Once this returns, nothing more is done in the name of these partitions.</summary>
    public void Remove(List<int> partitions)
    {
        waiting.ExceptWith(partitions);
        if (batch.Intersect(partitions).Any())
        {
            Abandon();
        }
    }

    /// <summary>Returns the partitions that have become ready, and starts on the next.</summary>
    public List<PartitionWorker> Advance(GroupMembership membership)
    {
        List<PartitionWorker> ready = [];
        if (running is { IsCompleted: true } finished)
        {
            running = null;
            ready = Result(finished);
            waiting.ExceptWith(batch);
            batch = [];
        }

        if (running is null && !IsIdle)
        {
            var (partitions, token) = (batch = [.. waiting.Take(BatchSize)], cancel.Token);
            running = Task.Factory.StartNew(
                () =>
                {
                    using var takeover = new Takeover(context, membership, partitions, token);
                    return takeover.Run();
                },
                token,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }

        return ready;
    }

    public void Dispose()
    {
        Abandon();
        cancel.Dispose();
    }

    private List<PartitionWorker> Result(Task<List<PartitionWorker>> finished)
    {
        try
        {
            return finished.GetAwaiter().GetResult();
        }
        catch (Exception error) when (Binary.IsDamage(error))
        {
            throw new FatalException(
                $"A checkpoint in {context.Cluster.Topics[context.Topology.Checkpoints!.Value]} is damaged ({error.Message}). "
                    + "Restore the topic, or start afresh under another --prefix."
            );
        }
    }

    private void Abandon()
    {
        if (running is null)
        {
            return;
        }

        cancel.Cancel();
        Task.WaitAny(running);
        if (running.IsCompletedSuccessfully)
        {
            running.Result.ForEach(worker => worker.Dispose());
        }

        cancel.Dispose();
        (cancel, running, batch) = (new CancellationTokenSource(), null, []);
    }
}
