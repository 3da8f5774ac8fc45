using System.Collections.Concurrent;
using System.Text;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>Reads a topic as its records come, before the embedded broker can drop them.</summary>
internal sealed class Tap : IDisposable
{
    private readonly ConcurrentQueue<Received> records = [];
    private readonly ConcurrentDictionary<int, long> positions = [];
    private readonly Deployment deployment;
    private readonly Topic topic;
    private readonly TopicFollower follower;
    private readonly Thread thread;
    private volatile bool isStopped;

    public Tap(Deployment deployment, Topic topic)
    {
        (this.deployment, this.topic) = (deployment, topic);
        follower = new TopicFollower(deployment.Cluster, CancellationToken.None, (topic, null));
        thread = new Thread(Follow) { IsBackground = true };
        thread.Start();
    }

    public int Count => records.Count;

    public List<Received> Records => [.. records];

    public List<string> Texts =>
        [.. records.Where(record => record.Value is not null).Select(record => Encoding.UTF8.GetString(record.Value!))];

    public List<RegimeState> States => Records.ConvertAll(record => RegimeState.TryDecode(record.Value)!);

    public List<Alert> Alerts => Records.ConvertAll(record => Alert.TryDecode(record.Value)!);

    public Tap WaitFor(int count)
    {
        Eventually.True(() => Count >= count, () => $"{Count} of {count} records on {topic}\n{deployment.Logs}");
        return this;
    }

    /// <summary>Waits until it has all that the topic holds now.</summary>
    public Tap Drained()
    {
        var ends = deployment.Ends(topic);
        Eventually.True(() => ends.Index().All(end => positions.GetValueOrDefault(end.Index) >= end.Item));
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
                positions[record.Source.Partition] = record.Source.Offset + 1;
            }
        }
    }
}
