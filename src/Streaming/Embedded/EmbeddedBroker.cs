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

    /// <summary>How long a silent member keeps its partitions.</summary>
    public static readonly TimeSpan GroupTimeout = TimeSpan.FromSeconds(3);

    // An empty topic by which other processes know this broker, which answers no DescribeCluster.
    private const string Signature = "__regime_embedded";

    // The cluster borrows a client's threads and clock.
    private readonly nint owner = MockCluster.NewSilentClient();

    public EmbeddedBroker(TopicNames names, int partitions, int brokers = 1)
    {
        Handle = owner == 0 ? 0 : MockCluster.New(owner, brokers);
        if (Handle == 0)
        {
            throw new FatalException("The embedded broker could not open a port on the loopback address.");
        }

        Address = Marshal.PtrToStringUTF8(MockCluster.Bootstraps(Handle))!.Split(',')[0];
        MockCluster.SetInitialRebalanceDelay(Handle, 0);
        MockCluster.SetHeartbeatInterval(Handle, 200);
        MockCluster.SetSessionTimeout(Handle, (int)GroupTimeout.TotalMilliseconds);
        CreateTopic(Signature, 1);
        foreach (var name in TopicNames.Own.Select(topic => names[topic]).Concat(names.Inputs))
        {
            CreateTopic(name, partitions);
        }
    }

    /// <summary>Its <c>host:port</c>.</summary>
    public string Address { get; }

    /// <summary>The native cluster, through which tests inject faults.</summary>
    public nint Handle { get; }

    public static bool Identifies(Metadata cluster) => cluster.Topics.Exists(topic => topic.Topic == Signature);

    public void CreateTopic(string name, int partitions)
    {
        MockCluster.LetSettle();
        if (MockCluster.CreateTopic(Handle, name, partitions, replication: 1) is not ErrorCode.NoError and var error)
        {
            throw new FatalException($"The embedded broker could not create {name}: {new Error(error).Reason}.");
        }
    }

    public void Dispose()
    {
        MockCluster.Destroy(Handle);
        MockCluster.DestroyClient(owner);
    }
}
