using Confluent.Kafka;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>Asks the broker how far topics and stages have got. During an outage it keeps asking.</summary>
internal sealed class OffsetProbe(Cluster cluster) : IDisposable
{
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(5);

    private readonly IConsumer<byte[]?, byte[]?> reader = cluster.Clients.Reader(cluster.Topics.Group("test"));

    // The input of a deployment that was moved keeps its former count.
    private int InputPartitions { get; } = cluster.PartitionsOf(cluster.Topics[Topic.Ticks]);

    /// <summary>The next offset of each partition.</summary>
    public List<long> Ends(Topic topic) => UntilAnswered(() => PartitionsOf(topic).ConvertAll(EndOf));

    /// <summary>Waits until the stage has committed all that its input holds now.</summary>
    public void WaitUntilCaughtUp(string stage, Func<string> logs)
    {
        var input = InputOf(stage);
        var ends = Ends(input);
        using var group = cluster.Clients.Reader(cluster.Topics.Group(stage));
        List<TopicPartitionOffset> Committed() => group.Committed(PartitionsOf(input), RequestTimeout);

        bool HasCaughtUp() => UntilAnswered(Committed).TrueForAll(commit => commit.Offset >= ends[commit.Partition]);

        string Progress() => $"{stage} is at {string.Join(", ", Committed())} of {string.Join(", ", ends)}";

        Eventually.True(HasCaughtUp, () => $"At {DateTime.UtcNow:HH:mm:ss} {Progress()}\n{logs()}");
    }

    public void Dispose() => reader.Dispose();

    private static Topic InputOf(string stage) =>
        stage switch
        {
            "ingest" => Topic.Ticks,
            "filter" => Topic.Journal,
            _ => Topic.States,
        };

    private static List<T> UntilAnswered<T>(Func<List<T>> ask)
    {
        List<T> answer = [];
        Eventually.True(IsAnswered);
        return answer;

        bool IsAnswered()
        {
            try
            {
                answer = ask();
                return true;
            }
            catch (KafkaException)
            {
                return false;
            }
        }
    }

    private long EndOf(TopicPartition partition) => reader.QueryWatermarkOffsets(partition, RequestTimeout).High.Value;

    private List<TopicPartition> PartitionsOf(Topic topic)
    {
        var name = cluster.Topics[topic];
        return
        [
            .. Enumerable
                .Range(0, topic == Topic.Ticks ? InputPartitions : cluster.Partitions)
                .Select(partition => new TopicPartition(name, partition)),
        ];
    }
}
