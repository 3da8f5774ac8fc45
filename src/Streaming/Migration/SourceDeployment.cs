using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Migration;

/// <summary>All that a deployment knows, as a <see cref="SourceReader"/> has read it.</summary>
internal sealed record SourceDeployment
{
    /// <summary>The state of each of Filter's partitions, once it has read the whole of its journal.</summary>
    public required List<Snapshot> Filter { get; init; }

    /// <summary>The stages that read Filter's output.</summary>
    public required List<SourceStage> Followers { get; init; }

    /// <summary>What the new topics must begin with, in order.</summary>
    public required List<OutputRecord> Backlog { get; init; }

    /// <summary>Where Ingest is to go on, in each input partition for which its own offset can be trusted.</summary>
    public required Dictionary<InputPartition, long> IngestOffsets { get; init; }

    /// <summary>The subscriptions that have yet to be given some of the alerts in the backlog.</summary>
    public required List<string> SubscriptionsBehind { get; init; }

    /// <summary>
    /// An input of which some journal partitions may lack ticks from before those that others have, or null if there is
    /// none. Their symbols could not share a new partition, which remembers only one place in each input.
    /// </summary>
    public required string? InputCutShort { get; init; }
}
