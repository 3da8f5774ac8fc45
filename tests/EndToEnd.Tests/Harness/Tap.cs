using System.Collections.Concurrent;
using System.Text;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>Reads a topic as its records come, before the embedded broker can drop them.</summary>
internal sealed class Tap : IDisposable
{
    private readonly ConcurrentQueue<Received> records = [];
    private readonly ConcurrentDictionary<int, long> nextOffsets = [];
    private readonly Deployment deployment;
    private readonly Topic topic;
    private readonly TopicFollower follower;
    private readonly Thread thread;
    private volatile bool isStopped;

    public Tap(Deployment deployment, Topic topic)
    {
        this.deployment = deployment;
        this.topic = topic;
        follower = new TopicFollower(deployment.Cluster, CancellationToken.None, (topic, Last: null));
        thread = new Thread(Follow) { IsBackground = true };
        thread.Start();
    }

    public int Count => records.Count;

    public List<Received> Records => [.. records];

    /// <summary>The values of the records, leaving out tombstones.</summary>
    public List<string> Texts => [.. records.Where(record => record.Value is not null).Select(TextOf)];

    public List<RegimeState> States => Records.ConvertAll(record => RegimeState.TryDecode(record.Value)!);

    public List<Alert> Alerts => Records.ConvertAll(record => Alert.TryDecode(record.Value)!);

    public List<FitDocument> Fits => Records.ConvertAll(record => FitDocument.TryDecode(record.Value)!);

    public static string TextOf(Received record) => Encoding.UTF8.GetString(record.Value!);

    /// <summary>Waits until it has at least so many records.</summary>
    public Tap WaitFor(int count)
    {
        Eventually.True(() => Count >= count, () => $"{Count} of {count} records on {topic}\n{deployment.Logs}");
        return this;
    }

    /// <summary>Waits until it has all that the topic holds now.</summary>
    public Tap Drained()
    {
        var ends = deployment.Ends(topic);
        Eventually.True(() => ends.Index().All(end => nextOffsets.GetValueOrDefault(end.Index) >= end.Item));
        return this;
    }

    public void Dispose()
    {
        isStopped = true;
        thread.Join();
        follower.Dispose();
    }

    private void Follow()
    {
        while (!isStopped)
        {
            if (follower.Poll(TimeSpan.FromMilliseconds(50)) is { } record)
            {
                records.Enqueue(record);
                nextOffsets[record.Source.Partition] = record.Source.Offset + 1;
            }
        }
    }
}
