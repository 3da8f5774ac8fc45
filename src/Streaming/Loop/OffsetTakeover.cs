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
        var withoutOffset = WithoutUsableOffset(committed);
        var findings = ConsultJournal(withoutOffset);
        CommitPlacesInCopies(findings);

        // The bounds are asked for again, since a place that was found may lie beyond the earlier ones.
        foreach (var (partition, held) in Bounds())
        {
            var worker = new PartitionWorker(Context, partition, OpenPipeline(snapshot: null))
            {
                Position = committed.GetValueOrDefault(partition, held.Low),
            };
            Workers[partition] = worker;

            // A partition of which the journal knows nothing has never been read, so nothing of it is lost.
            if (findings.TryGetValue(partition, out var finding))
            {
                Follow(finding, worker, held, hasOffset: !withoutOffset.Contains(partition));
            }

            MoveIntoBounds(worker, held);
        }

        // The news of a loss has to be safe before the commit, after which no later owner would notice the loss.
        Flush();
        Commit(Workers.Values.ToDictionary(worker => worker.Partition, worker => worker.Position));
    }

    private Dictionary<int, OffsetRange> Bounds() => Context.Cluster.Bounds(Context.InputName, Partitions, Cancel);

    private List<int> WithoutUsableOffset(Dictionary<int, long> committed)
    {
        var bounds = Bounds();
        return [.. Partitions.Where(partition => !IsUsable(partition))];

        bool IsUsable(int partition) =>
            committed.TryGetValue(partition, out var offset) && offset <= bounds[partition].High;
    }

    /// <summary>
    /// The partitions that have an offset get a spot check too. A mirror brings offsets that look right, but are so low
    /// that Filter would take new ticks for repeats.
    /// </summary>
    private Dictionary<int, TrailFinding> ConsultJournal(List<int> withoutOffset)
    {
        using var reader = new LogReader(Context.Cluster, Context.Group, Cancel);
        using var ingest = new PipelineDriver(OpenPipeline(snapshot: null));
        var search = new TickSearch(Context.Cluster, reader, ingest, Context.InputName, Cancel);
        var trails = new TrailReader(Context.Cluster, reader, Context.Logger, Cancel);

        var spotChecks = search.Locate(trails.ReadRecent(), Partitions.Except(withoutOffset));
        var failed = spotChecks.Where(check => check.Value.Found.Fate != Fate.Unchanged).Select(check => check.Key);
        List<int> inDoubt = [.. withoutOffset, .. failed];
        return inDoubt is [] ? [] : search.Locate(trails.ReadWhole(), inDoubt);
    }

    /// <summary>The news of a copy wipes the journal's trail, so the place that was found must be safe first.</summary>
    private void CommitPlacesInCopies(Dictionary<int, TrailFinding> findings)
    {
        var inCopies = findings
            .Where(finding => finding.Value.Found.Fate == Fate.Renumbered)
            .ToDictionary(finding => finding.Key, finding => finding.Value.Found.FirstUnread);
        if (inCopies.Count > 0)
        {
            Commit(inCopies);
        }
    }

    private void Follow(TrailFinding finding, PartitionWorker worker, OffsetRange held, bool hasOffset)
    {
        if (finding.Found.Fate != Fate.Unchanged)
        {
            InputLoss.StartOver(Context, worker, finding.Found.FirstUnread, lastPublished: []);
        }
        else if (!hasOffset)
        {
            // Filter drops the ticks that come a second time. Only those that expired unread count as lost.
            var safeAndKept = Math.Max(finding.Trail.SafeOffset, held.Low);
            worker.Position = Math.Min(finding.Found.FirstUnread, safeAndKept);
            LogResumed(Context.Logger, Context.InputName, worker.Partition, worker.Position);
        }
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
}
