using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Streaming.Stored;

namespace RegimeMonitor.Streaming.Journal;

/// <summary>Reads each input's <see cref="InputTrail"/> from Filter's checkpoints, which outlast the journal.</summary>
internal sealed partial class TrailReader(Cluster cluster, LogReader reader, ILogger logger, CancellationToken cancel)
{
    private const int FirstLookBack = 4;
    private const int LookBackGrowth = 16;

    /// <summary>All that the checkpoints and the journal after them know. It may take seconds.</summary>
    public Dictionary<InputPartition, InputTrail> ReadWhole()
    {
        var seen = cluster.AllPartitions.ToDictionary(partition => partition, _ => new Redeliveries());
        var checkpointedTo = cluster.AllPartitions.ToDictionary(partition => partition, _ => 0L);
        foreach (var (partition, checkpoint) in CheckpointViewer.All(cluster, reader, Topologies.Filter, cancel))
        {
            seen[partition] = StoredFilterPartition.Of(checkpoint.Snapshot).Redeliveries;
            checkpointedTo[partition] = checkpoint.Marker.InputOffset;
        }

        reader.Read(cluster.StretchesFrom(Topic.Journal, checkpointedTo, cancel), Take);
        return InputTrail.Of(seen.Values);

        void Take(ConsumeResult<byte[]?, byte[]?> record)
        {
            if (JournalFormat.TryDecode(record.KeyText() ?? "", record.Message.Value) is { } entry)
            {
                seen[record.Partition].Admit(entry);
            }
        }
    }

    /// <summary>What was known a moment ago, which is quick to read. It is nothing without the ACL for it.</summary>
    public Dictionary<InputPartition, InputTrail> ReadRecent()
    {
        var topic = cluster.Topics[Topic.FilterCheckpoints];
        try
        {
            return InputTrail.Of(LastSharedStates(topic).Select(TryDecode).OfType<Redeliveries>());
        }
        catch (ConsumeException error) when (error.Error.Code == ErrorCode.TopicAuthorizationFailed)
        {
            LogDenied(logger, topic);
            return [];
        }
    }

    /// <summary>It looks back from each partition's end, since that state comes just before a marker.</summary>
    private List<byte[]> LastSharedStates(string topic)
    {
        var unsearched = cluster
            .Bounds(topic, cluster.AllPartitions, cancel)
            .Where(held => !held.Value.IsEmpty)
            .ToList();
        var latest = new Dictionary<int, byte[]>();
        for (long lookBack = FirstLookBack; unsearched.Count > 0; lookBack *= LookBackGrowth)
        {
            var stretches = unsearched.ConvertAll(held => new Stretch(
                topic,
                Partition: held.Key,
                From: Math.Max(held.Value.Low, held.Value.High - lookBack),
                To: held.Value.High
            ));
            reader.Read(stretches, Take);
            unsearched.RemoveAll(held => latest.ContainsKey(held.Key) || held.Value.High - lookBack <= held.Value.Low);
        }

        return [.. latest.Values];

        void Take(ConsumeResult<byte[]?, byte[]?> record)
        {
            var isShared = CheckpointKey.TryParse(record.KeyText())?.Symbol == CommonState.SharedName;
            if (isShared && record.Message.Value is [_, ..] value)
            {
                latest[record.Partition] = value;
            }
        }
    }

    /// <summary>Gives null for a record of a newer format, and for one part of a larger state.</summary>
    private static Redeliveries? TryDecode(byte[] value)
    {
        var format = CheckpointFormat.VersionOf(value);
        if (format > CheckpointFormat.Version)
        {
            return null;
        }

        try
        {
            return StoredFilterPartition.Decode(CheckpointFormat.DecodeSymbol(value) ?? [], format).Redeliveries;
        }
        catch (Exception error) when (Binary.IsDamage(error))
        {
            return null;
        }
    }

    [LoggerMessage(LogLevel.Warning, "Without an ACL for Read on {Topic}, an input that was replaced may go unnoticed")]
    private static partial void LogDenied(ILogger logger, string topic);
}
