using RegimeMonitor.Streaming.Feeds;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Embedded;

/// <summary>Holds a feed to the pace of the slowest stage, so that the embedded broker drops nothing unread.</summary>
internal sealed class FeedPacer(Cluster cluster, TextWriter warnings) : IFeedPacer
{
    // They are in the order in which a tick passes them, so that no tick is missed between two.
    private static readonly Topology[] Stages =
    [
        Topologies.Ingest,
        Topologies.Filter,
        Topologies.Recalibrate,
        Topologies.Alerts,
    ];

    private readonly List<StageLag> followed = [.. Stages.Select(stage => new StageLag(cluster, stage))];

    /// <summary>This is well below what a partition holds, which is about 7,000 states at worst.</summary>
    public int ChunkSize => 1000;

    /// <summary>A stage that has stopped moving is given up, with a warning.</summary>
    public void WaitForStages(int allowedLag, CancellationToken cancel)
    {
        var stalled = followed.FindAll(lag => !lag.WaitUntilWithin(allowedLag, cancel));
        foreach (var lag in stalled)
        {
            followed.Remove(lag);
            lag.Dispose();
            warnings.WriteLine(
                $"warning: the {lag.Stage.Name} stage has stopped reading, so the feed no longer waits for it. "
                    + "The embedded broker may drop what it has not read."
            );
        }
    }

    public void CheckNothingWasDropped()
    {
        var ingest = followed.Find(lag => lag.Stage == Topologies.Ingest);
        if (ingest is not null && ingest.IsOvertaken())
        {
            throw new FatalException(
                $"The embedded broker has dropped ticks that Ingest has not read: {EmbeddedBroker.Caveat}. "
                    + "Start the monitor first, then replay."
            );
        }
    }

    public void Dispose() => followed.ForEach(lag => lag.Dispose());
}
