using Confluent.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Every tick that the broker had at <paramref name="At"/> is in the journal, below these offsets.</summary>
/// <param name="Since">From when Ingest and the broker have kept up without a break.</param>
/// <param name="At">The time.</param>
/// <param name="JournalEnds">By partition.</param>
internal sealed record Watermark(DateTime Since, DateTime At, IReadOnlyDictionary<int, long> JournalEnds);

/// <summary>Follows Ingest's committed offsets, wherever it runs. While it or the broker is away, the watermark stands still.</summary>
internal sealed class IngestProgress(Cluster cluster, string stage)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    // Ingest commits every second. A longer wait was an outage or a backlog, after which feeds need time to send what they held.
    private static readonly TimeSpan Break = TimeSpan.FromSeconds(4);

    private volatile Watermark? latest;

    public Watermark? Latest => latest;

    public void Run(CancellationToken stop)
    {
        using var group = cluster.Clients.Reader(cluster.Topics.Group(stage));
        while (!stop.WaitHandle.WaitOne(Interval))
        {
            try
            {
                var at = DateTime.UtcNow;
                var ends = cluster
                    .Topics.Inputs.SelectMany(topic =>
                        Ends(topic, cluster.PartitionsOf(topic), stop)
                            .Select(end => (new TopicPartition(topic, end.Key), end.Value))
                    )
                    .ToDictionary();
                while (
                    group
                        .Committed(ends.Keys, Break)
                        .Exists(committed => Math.Max(0, committed.Offset) < ends[committed.TopicPartition])
                    && DateTime.UtcNow - at < TimeSpan.FromMinutes(1)
                )
                {
                    stop.WaitHandle.WaitOne(Interval / 5);
                    stop.ThrowIfCancellationRequested();
                }

                if (DateTime.UtcNow - at < TimeSpan.FromMinutes(1))
                {
                    var journal = Ends(cluster.Topics[Topic.Journal], cluster.Partitions, stop);
                    latest = new Watermark(
                        latest is { } last && DateTime.UtcNow - last.At < Break ? last.Since : DateTime.UtcNow,
                        at,
                        journal
                    );
                }
            }
            catch (KafkaException)
            {
                // No watermark, and so no bar closes.
            }
        }
    }

    private Dictionary<int, long> Ends(string topic, int partitions, CancellationToken stop) =>
        cluster
            .Bounds(topic, Enumerable.Range(0, partitions), stop)
            .ToDictionary(bounds => bounds.Key, bounds => bounds.Value.High);
}
