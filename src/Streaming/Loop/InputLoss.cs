using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>What a stage does when the offset that it should resume from is no longer in its input.</summary>
internal static partial class InputLoss
{
    public static bool Affects(long position, OffsetRange bounds) => position < bounds.Low || position > bounds.High;

    /// <summary>Says how much is gone, counts it, tells the pipeline, and moves the worker to what is left.</summary>
    public static void Skip(
        StageContext context,
        PartitionWorker worker,
        OffsetRange bounds,
        IReadOnlyCollection<Received> lastPublished
    )
    {
        var topicIsNew = worker.Position > bounds.High;
        context.Metrics.Losses.Inc();
        if (topicIsNew)
        {
            LogTopicIsNew(context.Logger, context.InputName, worker.Partition, worker.Position, bounds.High);
            worker.Position = bounds.Low;
        }
        else
        {
            // Input whose output is already out was not lost, and must not give other output now.
            var handled = worker
                .AlreadyPublished.Values.Select(position => position.InputOffset + 1)
                .Append(worker.Position)
                .Max();
            var lost = Math.Max(0, bounds.Low - handled);
            LogOvertaken(context.Logger, lost, context.InputName, worker.Partition);
            context.Metrics.LostRecords.Inc(lost);
            worker.Position = Math.Max(bounds.Low, handled);
        }

        worker.AlreadyPublished.Clear();
        worker.Notify(new InputLost(context.InputName, worker.Partition, topicIsNew, lastPublished));
    }

    /// <summary>Kafka drops a group's offsets with their topic, or after a week's absence. How much was missed cannot be known.</summary>
    public static void StartOver(StageContext context, PartitionWorker worker)
    {
        if (worker.Position > 0)
        {
            LogNoOffset(context.Logger, context.InputName, worker.Partition, worker.Position);
        }

        worker.Notify(new InputLost(context.InputName, worker.Partition, TopicIsNew: true, []));
    }

    [LoggerMessage(
        LogLevel.Warning,
        "{Topic} partition {Partition} has no committed offset, and is read from {Position}. If it was read before, records may be lost"
    )]
    private static partial void LogNoOffset(ILogger logger, string topic, int partition, long position);

    [LoggerMessage(
        LogLevel.Error,
        "Lost {Count} records of {Topic} partition {Partition}: retention removed them before they were read. Carrying on after them"
    )]
    private static partial void LogOvertaken(ILogger logger, long count, string topic, int partition);

    [LoggerMessage(
        LogLevel.Error,
        "{Topic} partition {Partition} was read to offset {Position} but now ends at {End}, so it was made anew and records may be lost. Reading it from its start"
    )]
    private static partial void LogTopicIsNew(ILogger logger, string topic, int partition, long position, long end);
}
