using System.Runtime.InteropServices;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Streaming.Embedded;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>An embedded cluster in this process, and what can be done to it. One broker does the work, and a spare, if there is one, is always down.</summary>
internal sealed partial class BrokerFaults : IDisposable
{
    private const string Library = "librdkafka";
    private const int Working = 1;
    private const int Spare = 2;

    private readonly EmbeddedBroker broker;
    private readonly TopicNames names;
    private readonly int partitions;

    static BrokerFaults() =>
        NativeLibrary.SetDllImportResolver(typeof(BrokerFaults).Assembly, (name, _, _) =>
            name == Library ? MockCluster.LoadedLibrary() : 0
        );

    public BrokerFaults(TopicNames names, int partitions, bool withSpare)
    {
        (broker, this.names, this.partitions) = (
            new EmbeddedBroker(names, partitions, withSpare ? 2 : 1),
            names,
            partitions
        );
        if (!withSpare)
        {
            return;
        }

        Array.ForEach(Enum.GetValues<Topic>(), topic => SetStuck(topic, false));
        foreach (var stage in MonitorSettings.AllStages)
        {
            MockCluster.LetSettle();
            Assert.Equal(0, SetCoordinator(broker.Handle, "group", names.Group(stage), Working));
        }

        Assert.Equal(0, SetDown(broker.Handle, Spare));
    }

    public string Address => broker.Address;

    /// <summary>Lets a frozen stage keep its partitions.</summary>
    public void WaitForSilentMembers(TimeSpan timeout) =>
        MockCluster.SetSessionTimeout(broker.Handle, (int)timeout.TotalMilliseconds);

    public void TakeDown() => Assert.Equal(0, SetDown(broker.Handle, Working));

    public void BringUp() => Assert.Equal(0, SetUp(broker.Handle, Working));

    /// <summary>A topic whose leader is down takes no records, while the others carry on. With no leader at all, the mock crashes.</summary>
    public void SetStuck(Topic topic, bool isStuck)
    {
        for (var partition = 0; partition < partitions; partition++)
        {
            MockCluster.LetSettle();
            Assert.Equal(0, SetLeader(broker.Handle, names[topic], partition, isStuck ? Spare : Working));
        }
    }

    /// <summary>Does what retention would.</summary>
    public void Expire(Topic topic, int partition, long before) =>
        Assert.Equal(0, DeleteRecords(broker.Handle, names[topic], partition, before));

    public void Dispose() => broker.Dispose();

    [LibraryImport(Library, EntryPoint = "rd_kafka_mock_coordinator_set", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetCoordinator(nint cluster, string keyType, string key, int broker);

    [LibraryImport(Library, EntryPoint = "rd_kafka_mock_broker_set_down")]
    private static partial int SetDown(nint cluster, int broker);

    [LibraryImport(Library, EntryPoint = "rd_kafka_mock_broker_set_up")]
    private static partial int SetUp(nint cluster, int broker);

    [LibraryImport(
        Library,
        EntryPoint = "rd_kafka_mock_partition_set_leader",
        StringMarshalling = StringMarshalling.Utf8
    )]
    private static partial int SetLeader(nint cluster, string topic, int partition, int broker);

    [LibraryImport(
        Library,
        EntryPoint = "rd_kafka_mock_partition_delete_records",
        StringMarshalling = StringMarshalling.Utf8
    )]
    private static partial int DeleteRecords(nint cluster, string topic, int partition, long before);
}
