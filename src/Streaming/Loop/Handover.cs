using Microsoft.Extensions.Logging;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>Checkpoints and commits partitions that are leaving, so that their next owner need not replay.</summary>
internal static partial class Handover
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(10);

    /// <summary>A handover only saves time, so a failure is logged and not thrown.</summary>
    public static void Attempt(StageContext context, IGroupMembership membership, List<PartitionWorker> leaving)
    {
        try
        {
            Flush(context, leaving);
            Commit(membership, leaving);
        }
        catch (Exception error)
            when (error is TimeoutException or OperationCanceledException || Failures.IsFromKafka(error))
        {
            LogUncleanHandover(context.Logger, error.Message);
        }
    }

    private static void Flush(StageContext context, List<PartitionWorker> leaving)
    {
        var checkpointers = leaving.Select(worker => worker.Checkpointer).OfType<Checkpointer>();
        var checkpoints = checkpointers.Select(checkpointer => checkpointer.StartIfChanged()).ToList();
        var output = context.Publisher.Acknowledged();
        Task.WhenAll([.. checkpoints, output]).WaitAsync(Timeout).Join();
    }

    private static void Commit(IGroupMembership membership, List<PartitionWorker> leaving)
    {
        // The offsets are stored as well, or a commit in the background could put older ones back.
        var positions = leaving.ToDictionary(worker => worker.Partition, worker => worker.Position);
        foreach (var (partition, position) in positions)
        {
            membership.Store(partition, position);
        }

        membership.TryCommit(positions);
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Could not hand over in order ({Reason}). The next owner replays from the last checkpoint"
    )]
    private static partial void LogUncleanHandover(ILogger logger, string reason);
}
