using Microsoft.Extensions.Logging;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>
/// What a stage does when the offset that it should resume from is no longer in its input. It logs and counts the loss,
/// moves the worker to what is left, and tells its pipeline.
/// </summary>
internal static partial class InputLoss
{
    /// <summary>Retention has removed the records from the worker's position on.</summary>
    /// <param name="context">The stage.</param>
    /// <param name="worker">A worker whose position is before the first record that is kept.</param>
    /// <param name="firstKept">The offset of that record.</param>
    /// <param name="lastPublished">The last record of each key that was published since the checkpoint.</param>
    public static void SkipExpired(
        StageContext context,
        PartitionWorker worker,
        long firstKept,
        IReadOnlyCollection<Received> lastPublished
    )
    {
        // Input whose output is already out does not count as lost. Nor is it read again, since without the records
        // before it, it would give different output.
        var firstUnhandled = Math.Max(worker.Position, worker.EndOfPublishedInput);
        var lost = Math.Max(0, firstKept - firstUnhandled);
        LogOvertaken(context.Logger, Plural.Of(lost, "record"), context.InputName, worker.Partition);
        context.Metrics.LostRecords.Inc(lost);

        var loss = new InputLost(context.InputName, worker.Partition, TopicIsNew: false, lastPublished);
        CarryOn(context, worker, Math.Max(firstKept, firstUnhandled), loss);
    }

    /// <summary>The topic was replaced, so its offsets start again. How much was missed cannot be known.</summary>
    /// <param name="context">The stage.</param>
    /// <param name="worker">A worker whose position is one of the former topic.</param>
    /// <param name="firstUnread">Where to go on in the present topic.</param>
    /// <param name="lastPublished">The last record of each key that was published since the checkpoint.</param>
    public static void StartOver(
        StageContext context,
        PartitionWorker worker,
        long firstUnread,
        IReadOnlyCollection<Received> lastPublished
    )
    {
        LogReplaced(context.Logger, context.InputName, worker.Partition, firstUnread);
        var loss = new InputLost(context.InputName, worker.Partition, TopicIsNew: true, lastPublished);
        CarryOn(context, worker, firstUnread, loss);
    }

    private static void CarryOn(StageContext context, PartitionWorker worker, long position, InputLost loss)
    {
        context.Metrics.Losses.Inc();
        worker.Position = position;
        worker.LastInput = null;
        worker.AlreadyPublished.Clear();
        worker.Notify(loss);
    }

    [LoggerMessage(
        LogLevel.Error,
        "Lost {Records} of {Topic} partition {Partition} to retention before the stage had read that far. Carrying on"
    )]
    private static partial void LogOvertaken(ILogger logger, string records, string topic, int partition);

    [LoggerMessage(
        LogLevel.Error,
        "{Topic} partition {Partition} has been made anew or replaced by a copy since it was last read, "
            + "so records may be lost. Reading it from offset {FirstUnread}"
    )]
    private static partial void LogReplaced(ILogger logger, string topic, int partition, long firstUnread);
}
