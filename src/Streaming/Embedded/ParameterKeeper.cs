using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Embedded;

/// <summary>
/// Stands in for compaction on one partition of the parameters topic. It repeats a quiet symbol's record before the
/// embedded broker drops it.
/// </summary>
internal sealed class ParameterKeeper(int partition)
{
    private readonly Dictionary<string, byte[]> latest = [];
    private readonly EvictionWatch watch = new();
    private bool hasNewRecords;

    /// <summary>Notes a record of the partition. A null value is a tombstone.</summary>
    public void Saw(string key, byte[]? value)
    {
        hasNewRecords = true;
        if (value is null)
        {
            latest.Remove(key);
            watch.Forget(key);
            watch.WroteOther(bytes: 0);
        }
        else
        {
            latest[key] = value;
            watch.Wrote(key, value.Length);
        }
    }

    /// <summary>Publishes again the records that newer ones have put at risk.</summary>
    public void Refresh(Publisher publisher)
    {
        if (!hasNewRecords)
        {
            return;
        }

        foreach (var key in watch.AtRisk())
        {
            var value = latest[key];
            publisher.Send(Topic.Parameters, partition, key, value);
            watch.Wrote(key, value.Length);
        }

        hasNewRecords = false;
    }
}
