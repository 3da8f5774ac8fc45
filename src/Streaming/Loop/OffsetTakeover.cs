using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>
/// The takeover of Ingest, which keeps no state. It resumes from its group's committed offsets. Kafka drops those after
/// a week's absence, and they mean nothing once the topic has been replaced. The journal then tells where to go on.
/// </summary>
internal sealed partial class OffsetTakeover(
    StageContext context,
    IGroupMembership membership,
    IReadOnlyList<int> partitions,
    CancellationToken cancel
) : Takeover(context, membership, partitions, cancel)
{
    protected override void Restore()
    {
        var committed = CommittedOffsets();
        var bounds = Context.Cluster.Bounds(Context.InputName, Partitions, Cancel);
        foreach (var (partition, held) in bounds)
        {
            Workers[partition] = new PartitionWorker(Context, partition, OpenPipeline(snapshot: null))
            {
                Position = committed.GetValueOrDefault(partition, held.Low),
            };
        }

        var withoutOffset = Partitions.Where(partition =>
            !committed.TryGetValue(partition, out var offset) || offset > bounds[partition].High
        );
        ConsultJournal([.. withoutOffset], bounds);

        foreach (var worker in Workers.Values)
        {
            MoveIntoBounds(worker, bounds[worker.Partition]);
        }

        // The news of a loss has to be safe before the commit, after which no later owner would notice the loss.
        Flush();
        Commit(Workers.Values.ToDictionary(worker => worker.Partition, worker => worker.Position));
    }

    /// <summary>A partition of which the journal knows nothing has never been read, so nothing of it is lost.</summary>
    private void ConsultJournal(List<int> withoutOffset, Dictionary<int, OffsetRange> bounds)
    {
        using var reader = new LogReader(Context.Cluster, Context.Group, Cancel);
        using var ingest = new PipelineDriver(OpenPipeline(snapshot: null));
        var search = new TickSearch(new RecordSearch(Context.Cluster, reader), ingest, Context.InputName, bounds);
        var trailReader = new TrailReader(Context.Cluster, reader, Cancel);

        // A mirror brings offsets that look right, but are so low that Filter would take new ticks for repeats.
        var spotChecks = search.Locate(RecentTrails(trailReader), Partitions.Except(withoutOffset));
        var inDoubt = spotChecks.Keys.Where(partition => spotChecks[partition].Fate != Fate.Unchanged).ToList();
        if (withoutOffset is [] && inDoubt is [])
        {
            return;
        }

        var trails = trailReader.ReadWhole();
        foreach (var (partition, found) in search.Locate(trails, [.. withoutOffset, .. inDoubt]))
        {
            var worker = Workers[partition];
            var trail = trails[new InputPartition(Context.InputName, partition)];
            if (found.Fate != Fate.Unchanged)
            {
                worker.Position = trail.Furthest.Offset + 1;
                InputLoss.StartOver(Context, worker, found.FirstUnread, lastPublished: []);
            }
            else if (withoutOffset.Contains(partition))
            {
                ResumeAlong(trail, worker, bounds[partition]);
            }
        }
    }

    /// <summary>With its offsets at hand, Ingest can do without an ACL for Filter's checkpoints.</summary>
    private Dictionary<InputPartition, InputTrail> RecentTrails(TrailReader trails)
    {
        try
        {
            return trails.ReadRecent();
        }
        catch (ConsumeException error) when (error.Error.Code == ErrorCode.TopicAuthorizationFailed)
        {
            LogUnchecked(Context.Logger, Context.InputName, error.ConsumerRecord.Topic);
            return [];
        }
    }

    /// <summary>Filter drops the ticks that come a second time. Those that have expired unread count as lost.</summary>
    private void ResumeAlong(InputTrail trail, PartitionWorker worker, OffsetRange held)
    {
        var firstUnread = trail.Furthest.Offset + 1;
        worker.Position = Math.Min(firstUnread, Math.Max(trail.SafeOffset, held.Low));
        LogResumed(Context.Logger, Context.InputName, worker.Partition, worker.Position);
    }

    private void MoveIntoBounds(PartitionWorker worker, OffsetRange held)
    {
        if (worker.Position < held.Low)
        {
            InputLoss.SkipExpired(Context, worker, held.Low, lastPublished: []);
        }
        else if (worker.Position > held.High)
        {
            InputLoss.StartOver(Context, worker, held.Low, lastPublished: []);
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "{Topic} partition {Partition} has lost its committed offset. The journal shows that it was read to {Position}, "
            + "so it is read on from there"
    )]
    private static partial void LogResumed(ILogger logger, string topic, int partition, long position);

    [LoggerMessage(
        LogLevel.Warning,
        "Whether {Topic} has been replaced by a copy cannot be checked without an ACL for Read on {Checkpoints}"
    )]
    private static partial void LogUnchecked(ILogger logger, string topic, string checkpoints);
}
