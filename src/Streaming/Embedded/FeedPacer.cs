using System.Diagnostics;
using Confluent.Kafka;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Embedded;

/// <summary>Holds a fast feed back to the pace of the slowest stage, so that the embedded broker drops nothing unread.</summary>
internal sealed class FeedPacer : IDisposable
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);

    // Long enough for a killed stage's successor to take over.
    private static readonly TimeSpan Patience = 5 * EmbeddedBroker.GroupTimeout;

    private readonly List<Group> groups;

    /// <param name="cluster">The embedded broker.</param>
    /// <param name="stages">In the order in which a tick passes them, so that none is missed between two.</param>
    public FeedPacer(Cluster cluster, IEnumerable<Topology> stages) =>
        groups = [
            .. stages.Select(stage => new Group(
                stage.Name,
                cluster.Clients.Reader(cluster.Topics.Group(stage.Name)),
                [
                    .. Enumerable
                        .Range(0, cluster.PartitionsOf(cluster.Topics[stage.Input]))
                        .Select(partition => new TopicPartition(cluster.Topics[stage.Input], partition)),
                ]
            )),
        ];

    /// <summary>Waits until no stage is further behind in any partition. Returns the stages that have stopped moving.</summary>
    public List<string> WaitUntilWithin(long records, CancellationToken cancel)
    {
        var stalled = groups.FindAll(group => !Wait(group, records, cancel));
        foreach (var group in stalled)
        {
            groups.Remove(group);
            group.Consumer.Dispose();
        }

        return stalled.ConvertAll(group => group.Name);
    }

    /// <summary>Whether the broker has dropped records that a stage has yet to read.</summary>
    public bool HasOvertaken(Topology stage) =>
        groups.Find(group => group.Name == stage.Name) is var (_, consumer, partitions)
        && consumer
            .Committed(partitions, Timeout)
            .Exists(offset =>
                consumer.QueryWatermarkOffsets(offset.TopicPartition, Timeout).Low > Math.Max(0, offset.Offset)
            );

    public void Dispose() => groups.ForEach(group => group.Consumer.Dispose());

    private static bool Wait(Group group, long records, CancellationToken cancel)
    {
        var (progress, sinceProgress) = (-1L, Stopwatch.StartNew());
        Dictionary<TopicPartition, long>? ends = null;
        while (sinceProgress.Elapsed < Patience)
        {
            cancel.ThrowIfCancellationRequested();
            try
            {
                // A stage that never ran has committed nothing, and is not waited for.
                var committed = group
                    .Consumer.Committed(group.Partitions, Timeout)
                    .FindAll(offset => offset.Offset >= 0);
                ends ??= committed.ToDictionary(
                    offset => offset.TopicPartition,
                    offset => group.Consumer.QueryWatermarkOffsets(offset.TopicPartition, Timeout).High.Value
                );
                if (
                    committed.TrueForAll(offset =>
                        ends.GetValueOrDefault(offset.TopicPartition) - offset.Offset <= records
                    )
                )
                {
                    return true;
                }

                if (committed.Sum(offset => offset.Offset) is var sum && sum != progress)
                {
                    (progress, sinceProgress) = (sum, Stopwatch.StartNew());
                }
            }
            catch (KafkaException)
            {
                // The broker is away, which counts as no progress.
            }

            cancel.WaitHandle.WaitOne(10);
        }

        return false;
    }

    private sealed record Group(string Name, IConsumer<byte[]?, byte[]?> Consumer, List<TopicPartition> Partitions);
}
