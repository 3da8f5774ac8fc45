using System.Runtime.InteropServices;
using Confluent.Kafka;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Streaming.Embedded;

/// <summary>
/// librdkafka's in-process cluster, which speaks the Kafka protocol on a loopback port. It keeps the last 5 MiB of each
/// partition in memory, does not compact, and forgets everything when it stops.
/// </summary>
internal sealed class EmbeddedBroker : IDisposable
{
    public const string Caveat =
        "it keeps the last 5 MiB of each partition in memory, and forgets everything when it stops";

    /// <summary>How long a silent member of a consumer group keeps its partitions.</summary>
    public static readonly TimeSpan GroupTimeout = TimeSpan.FromSeconds(3);

    // Other processes recognise this broker by an empty topic of this name, since it answers no DescribeCluster.
    private const string SignatureTopic = "__regime_embedded";

    // A member learns of its partitions with a heartbeat, so short ones make for a quick rebalance.
    private const int HeartbeatMilliseconds = 200;

    // The cluster borrows the threads and the clock of a client.
    private readonly nint hostClient = MockCluster.NewSilentClient();

    /// <summary>Starts the broker, with all the topics of a deployment.</summary>
    public EmbeddedBroker(TopicNames names, int partitions, int brokers = 1)
    {
        Handle = StartCluster(hostClient, brokers);
        Address = FirstAddress(Handle);
        ShortenGroupTimings();
        CreateTopics(names, partitions);
    }

    /// <summary>The broker's <c>host:port</c>.</summary>
    public string Address { get; }

    /// <summary>The native cluster, through which tests inject faults.</summary>
    public nint Handle { get; }

    /// <summary>Whether the metadata came from an embedded broker, in this process or in another.</summary>
    public static bool Identifies(Metadata cluster) => cluster.Topics.Exists(topic => topic.Topic == SignatureTopic);

    public void Dispose()
    {
        MockCluster.Destroy(Handle);
        MockCluster.DestroyClient(hostClient);
    }

    private static nint StartCluster(nint client, int brokers)
    {
        var cluster = client == nint.Zero ? nint.Zero : MockCluster.New(client, brokers);
        if (cluster == nint.Zero)
        {
            throw new FatalException("The embedded broker could not open a port on the loopback address.");
        }

        return cluster;
    }

    private static string FirstAddress(nint cluster)
    {
        var addresses = Marshal.PtrToStringUTF8(MockCluster.Bootstraps(cluster))!;
        return addresses.Split(',')[0];
    }

    private void ShortenGroupTimings()
    {
        MockCluster.SetInitialRebalanceDelay(Handle, milliseconds: 0);
        MockCluster.SetHeartbeatInterval(Handle, HeartbeatMilliseconds);
        MockCluster.SetSessionTimeout(Handle, (int)GroupTimeout.TotalMilliseconds);
    }

    private void CreateTopics(TopicNames names, int partitions)
    {
        CreateTopic(SignatureTopic, partitions: 1);
        foreach (var name in TopicNames.Own.Select(topic => names[topic]).Concat(names.Inputs))
        {
            CreateTopic(name, partitions);
        }
    }

    private void CreateTopic(string name, int partitions)
    {
        MockCluster.LetSettle();
        var error = new Error(MockCluster.CreateTopic(Handle, name, partitions, replication: 1));
        if (error.IsError)
        {
            throw new FatalException($"The embedded broker could not create {name}: {error.Reason}.");
        }
    }
}
