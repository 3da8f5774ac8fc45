using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Embedded;

/// <summary>Stands in for compaction on one partition of the parameters topic, by repeating quiet symbols' records.</summary>
internal sealed class ParameterKeeper(int partition)
{
    private readonly Dictionary<string, byte[]> latest = [];
    private readonly EvictionWatch watch = new();
    private bool hasNews;

    public void Saw(string key, byte[]? value)
    {
        hasNews = true;
        if (value is null)
        {
            latest.Remove(key);
            watch.Forget(key);
            watch.Wrote(null, 0);
        }
        else
        {
            latest[key] = value;
            watch.Wrote(key, value.Length);
        }
    }

    public void Refresh(Publisher publisher)
    {
        foreach (var key in hasNews ? watch.AtRisk() : [])
        {
            publisher.Send(Topic.Parameters, partition, key, latest[key]);
            watch.Wrote(key, latest[key].Length);
        }

        hasNews = false;
    }
}
