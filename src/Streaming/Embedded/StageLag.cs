using System.Diagnostics;
using Confluent.Kafka;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Embedded;

/// <summary>Tells from a stage's committed offsets how far it is behind its input, wherever it runs.</summary>
internal sealed class StageLag(Cluster cluster, Topology stage) : IDisposable
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(10);

    // This is long enough for the successor of a killed stage to take over.
    private static readonly TimeSpan Patience = 5 * EmbeddedBroker.GroupTimeout;

    private readonly IConsumer<byte[]?, byte[]?> consumer = cluster.Clients.Reader(cluster.Topics.Group(stage.Name));
    private readonly List<TopicPartition> partitions = cluster.TopicPartitionsOf(cluster.Topics[stage.Input]);

    public Topology Stage => stage;

    /// <summary>
    /// Waits until the stage is within so many records of where each partition ended when the wait began. Returns false
    /// if the stage has stopped moving.
    /// </summary>
    public bool WaitUntilWithin(long records, CancellationToken cancel)
    {
        var progress = -1L;
        var sinceProgress = Stopwatch.StartNew();
        Dictionary<TopicPartition, long>? ends = null;
        while (sinceProgress.Elapsed < Patience)
        {
            cancel.ThrowIfCancellationRequested();
            try
            {
                // A stage that never ran has committed nothing, and is not waited for.
                var committed = consumer.Committed(partitions, Timeout).FindAll(entry => entry.Offset >= 0);
                ends ??= committed.ToDictionary(entry => entry.TopicPartition, entry => BoundsOf(entry).High);
                var lags = committed.Select(entry => ends.GetValueOrDefault(entry.TopicPartition) - entry.Offset);
                if (lags.All(lag => lag <= records))
                {
                    return true;
                }

                var total = committed.Sum(entry => entry.Offset);
                if (total != progress)
                {
                    progress = total;
                    sinceProgress.Restart();
                }
            }
            catch (KafkaException)
            {
                // The broker is away, which counts as no progress.
            }

            cancel.WaitHandle.WaitOne(PollInterval);
        }

        return false;
    }

    /// <summary>Whether the broker has dropped records that the stage has yet to read.</summary>
    public bool IsOvertaken() =>
        consumer.Committed(partitions, Timeout).Exists(entry => BoundsOf(entry).Low > Math.Max(0, entry.Offset));

    public void Dispose() => consumer.Dispose();

    private OffsetRange BoundsOf(TopicPartitionOffset committed)
    {
        var watermarks = consumer.QueryWatermarkOffsets(committed.TopicPartition, Timeout);
        return new OffsetRange(watermarks.Low, watermarks.High);
    }
}
