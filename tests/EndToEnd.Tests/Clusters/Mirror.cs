using Confluent.Kafka;
using RegimeMonitor.Streaming.Admin;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.EndToEnd.Tests.Clusters;

/// <summary>Copies a deployment's topics to another broker, as MirrorMaker or a restore from a backup does.</summary>
internal static class Mirror
{
    /// <summary>
    /// Keeps keys, values, headers and timestamps. Records that have expired are left out, and so are those that
    /// compaction would have dropped, which gives the others new offsets. No group's offsets are copied.
    /// </summary>
    public static Deployment Of(Deployment source)
    {
        var mirror = source.Own(new Deployment(source.Cluster.Partitions, alwaysEmbedded: true));
        using var reader = new LogReader(source.Cluster, "mirror", CancellationToken.None);
        using var producer = mirror.Cluster.Clients.Producer();
        foreach (var topic in Enum.GetValues<Topic>())
        {
            var records = Read(source.Cluster, reader, topic);
            foreach (var record in TopicPolicy.IsCheckpoints(topic) ? Compact(records) : records)
            {
                producer.Produce(record.TopicPartition, record.Message);
            }
        }

        Assert.Equal(0, producer.Flush(Eventually.Limit));
        return mirror;
    }

    /// <summary>Gives Ingest the offsets at which its input ends, as a mirror that translates offsets would.</summary>
    public static void CommitEndsOfInput(Deployment mirror)
    {
        var topics = mirror.Cluster.Topics;
        using var group = mirror.Cluster.Clients.Reader(topics.Group("ingest"));
        group.Commit(
            mirror
                .Ends(Topic.Ticks)
                .Select((end, partition) => new TopicPartitionOffset(topics[Topic.Ticks], partition, end))
        );
    }

    private static List<ConsumeResult<byte[]?, byte[]?>> Read(Cluster cluster, LogReader reader, Topic topic)
    {
        var bounds = cluster.Bounds(topic, cluster.AllPartitions, CancellationToken.None);
        var starts = bounds.Select(held => new TopicPartitionOffset(cluster.Topics[topic], held.Key, held.Value.Low));
        List<ConsumeResult<byte[]?, byte[]?>> records = [];
        reader.ReadUntilQuiet([.. starts], records.Add);
        return records;
    }

    private static IEnumerable<ConsumeResult<byte[]?, byte[]?>> Compact(
        List<ConsumeResult<byte[]?, byte[]?>> records
    ) =>
        records
            .GroupBy(record => (record.Partition, record.KeyText()), (_, ofKey) => ofKey.Last())
            .Where(record => record.Message.Value is not null)
            .OrderBy(record => record.Offset.Value);
}
