using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>What a stage does when the offset that it should resume from is no longer in its input.</summary>
internal static partial class InputLoss
{
    /// <summary>Logs and counts the loss, moves the worker to what is left, and tells its pipeline.</summary>
    /// <param name="context">The stage.</param>
    /// <param name="worker">A worker whose position is out of bounds.</param>
    /// <param name="bounds">The offsets that its partition of the input holds.</param>
    /// <param name="lastPublished">The last record of each key that was published since the checkpoint.</param>
    public static void Skip(
        StageContext context,
        PartitionWorker worker,
        OffsetRange bounds,
        IReadOnlyCollection<Received> lastPublished
    )
    {
        context.Metrics.Losses.Inc();
        var topicIsNew = worker.Position > bounds.High;
        if (topicIsNew)
        {
            LogTopicIsNew(context.Logger, context.InputName, worker.Partition, worker.Position, bounds.High);
            worker.Position = bounds.Low;
        }
        else
        {
            SkipExpired(context, worker, firstKept: bounds.Low);
        }

        worker.AlreadyPublished.Clear();
        worker.Notify(new InputLost(context.InputName, worker.Partition, topicIsNew, lastPublished));
    }

    /// <summary>
    /// Tells the pipeline of a stage that has run before, but has no committed offset, that offsets may start again.
    /// Kafka drops a group's offsets with their topic, or after a week's absence. How much was missed cannot be known.
    /// </summary>
    public static void StartOver(StageContext context, PartitionWorker worker)
    {
        if (worker.Position > 0)
        {
            LogNoOffset(context.Logger, context.InputName, worker.Partition, worker.Position);
        }

        worker.Notify(new InputLost(context.InputName, worker.Partition, TopicIsNew: true, LastPublished: []));
    }

    private static void SkipExpired(StageContext context, PartitionWorker worker, long firstKept)
    {
        // Input whose output is already out does not count as lost. Nor is it read again, since without the records
        // before it, it would give different output.
        var firstUnhandled = Math.Max(worker.Position, worker.EndOfPublishedInput);
        var lost = Math.Max(0, firstKept - firstUnhandled);
        LogOvertaken(context.Logger, lost, context.InputName, worker.Partition);
        context.Metrics.LostRecords.Inc(lost);
        worker.Position = Math.Max(firstKept, firstUnhandled);
    }

    [LoggerMessage(
        LogLevel.Warning,
        "{Topic} partition {Partition} has no committed offset, and is read from {Position}. "
            + "If it was read before, records may be lost"
    )]
    private static partial void LogNoOffset(ILogger logger, string topic, int partition, long position);

    [LoggerMessage(
        LogLevel.Error,
        "Lost {Count} records of {Topic} partition {Partition}: retention removed them before they were read. "
            + "Carrying on after them"
    )]
    private static partial void LogOvertaken(ILogger logger, long count, string topic, int partition);

    [LoggerMessage(
        LogLevel.Error,
        "{Topic} partition {Partition} was read to offset {Position} but now ends at {End}, "
            + "so it was made anew and records may be lost. Reading it from its start"
    )]
    private static partial void LogTopicIsNew(ILogger logger, string topic, int partition, long position, long end);
}
