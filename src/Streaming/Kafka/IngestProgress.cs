using Confluent.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>
/// Makes watermarks from Ingest's committed offsets, wherever Ingest runs. While it or the broker is away, the latest
/// watermark stands still.
/// </summary>
/// <param name="cluster">Where the offsets are.</param>
/// <param name="stage">Ingest's name, which names its consumer group.</param>
internal sealed class IngestProgress(Cluster cluster, string stage)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan CommitPollInterval = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(4);

    // If Ingest has not reached the ends of its input after this long, they are looked up afresh.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    // Ingest commits every second, so a gap this long between watermarks means an outage or a backlog. After such a
    // break, feeds need time to send what they held back.
    private static readonly TimeSpan ShortestBreak = TimeSpan.FromSeconds(4);

    private volatile Watermark? latest;

    public Watermark? Latest => latest;

    public string Group => cluster.Topics.Group(stage);

    /// <summary>Blocks until stopped.</summary>
    /// <exception cref="KafkaException">Kafka denies access to Ingest's group or to its input.</exception>
    public void Run(CancellationToken stop)
    {
        using var group = cluster.Clients.Reader(Group);
        while (!stop.WaitHandle.WaitOne(Interval))
        {
            try
            {
                Advance(group, stop);
            }
            catch (KafkaException error) when (!KafkaFailure.Of(error, Group).IsRefusal)
            {
                // The watermark stands still, and so no bar closes.
            }
        }
    }

    private void Advance(IConsumer<byte[]?, byte[]?> group, CancellationToken stop)
    {
        var at = DateTime.UtcNow;
        bool IsOutOfPatience() => DateTime.UtcNow - at >= Patience;

        var inputEnds = InputEnds(stop);
        while (!HasCommitted(group, inputEnds) && !IsOutOfPatience())
        {
            stop.Sleep(CommitPollInterval);
        }

        if (IsOutOfPatience())
        {
            return;
        }

        var journal = cluster.Bounds(Topic.Journal, cluster.AllPartitions, stop);
        var journalEnds = journal.ToDictionary(bounds => bounds.Key, bounds => bounds.Value.High);
        latest = new Watermark(UnbrokenSince(), at, journalEnds);
    }

    private Dictionary<TopicPartition, long> InputEnds(CancellationToken stop)
    {
        var ends = new Dictionary<TopicPartition, long>();
        foreach (var topic in cluster.Topics.Inputs)
        {
            var partitions = Enumerable.Range(0, cluster.PartitionsOf(topic));
            foreach (var (partition, bounds) in cluster.Bounds(topic, partitions, stop))
            {
                ends.Add(new TopicPartition(topic, partition), bounds.High);
            }
        }

        return ends;
    }

    /// <summary>A partition with no committed offset reports a negative one, which counts as zero.</summary>
    private static bool HasCommitted(IConsumer<byte[]?, byte[]?> group, Dictionary<TopicPartition, long> ends)
    {
        var committed = group.Committed(ends.Keys, RequestTimeout);
        return committed.TrueForAll(entry => Math.Max(0, entry.Offset) >= ends[entry.TopicPartition]);
    }

    private DateTime UnbrokenSince()
    {
        var now = DateTime.UtcNow;
        var previous = latest;
        return previous is not null && now - previous.At < ShortestBreak ? previous.Since : now;
    }
}
