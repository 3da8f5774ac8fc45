using System.Reflection;
using System.Runtime.InteropServices;
using Confluent.Kafka;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Streaming.Embedded;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>
/// An embedded cluster in this process, and what can be done to it. One broker does the work. A spare, if there is
/// one, is always down.
/// </summary>
internal sealed partial class BrokerFaults : IDisposable
{
    private const string Library = "librdkafka";
    private const int Working = 1;
    private const int Spare = 2;

    private readonly EmbeddedBroker broker;
    private readonly TopicNames names;
    private readonly int partitions;

    static BrokerFaults() => NativeLibrary.SetDllImportResolver(typeof(BrokerFaults).Assembly, FindLibrary);

    public BrokerFaults(TopicNames names, int partitions, bool withSpare)
    {
        this.names = names;
        this.partitions = partitions;
        broker = new EmbeddedBroker(names, partitions, brokers: withSpare ? 2 : 1);
        if (withSpare)
        {
            RetireSpare();
        }
    }

    public string Address => broker.Address;

    /// <summary>Lets a frozen stage keep its partitions.</summary>
    public void WaitForSilentMembers(TimeSpan timeout) =>
        MockCluster.SetSessionTimeout(broker.Handle, (int)timeout.TotalMilliseconds);

    public void TakeDown() => Assert.Equal(0, SetDown(broker.Handle, Working));

    public void BringUp() => Assert.Equal(0, SetUp(broker.Handle, Working));

    /// <summary>
    /// A stuck topic takes no records, while the others carry on. Its leader is the spare, which is down, because the
    /// embedded broker crashes on a partition with no leader at all.
    /// </summary>
    public void SetStuck(Topic topic, bool isStuck)
    {
        var leader = isStuck ? Spare : Working;
        for (var partition = 0; partition < partitions; partition++)
        {
            MockCluster.LetSettle();
            Assert.Equal(0, SetLeader(broker.Handle, names[topic], partition, leader));
        }
    }

    /// <summary>From now on, clients are told that there is no such topic, and cannot make it.</summary>
    public void Remove(Topic topic) => SetTopicError(broker.Handle, names[topic], ErrorCode.UnknownTopicOrPart);

    /// <summary>Deletes the records before an offset, as retention would.</summary>
    public void Expire(Topic topic, int partition, long before) =>
        Assert.Equal(0, DeleteRecords(broker.Handle, names[topic], partition, before));

    /// <summary>Answers the next requests of one kind, from whichever client, with an error.</summary>
    /// <param name="request">The number of that kind of request in Kafka's protocol.</param>
    /// <param name="error">The answer.</param>
    public void Refuse(short request, ErrorCode error)
    {
        ErrorCode[] errors = [.. Enumerable.Repeat(error, 10_000)];
        PushErrors(broker.Handle, request, (nuint)errors.Length, errors);
    }

    public void StopRefusing(short request) => ClearErrors(broker.Handle, request);

    public void Dispose() => broker.Dispose();

    /// <summary>The calls below must reach the very copy of the library that runs the broker.</summary>
    private static nint FindLibrary(string name, Assembly assembly, DllImportSearchPath? searchPath) =>
        name == Library ? Librdkafka.Loaded() : 0;

    /// <summary>Moves every partition and consumer group to the working broker, and takes the spare down.</summary>
    private void RetireSpare()
    {
        foreach (var topic in Enum.GetValues<Topic>())
        {
            SetStuck(topic, isStuck: false);
        }

        foreach (var stage in MonitorSettings.AllStages)
        {
            MockCluster.LetSettle();
            Assert.Equal(0, SetCoordinator(broker.Handle, "group", names.Group(stage), Working));
        }

        Assert.Equal(0, SetDown(broker.Handle, Spare));
    }

    [LibraryImport(Library, EntryPoint = "rd_kafka_mock_coordinator_set", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetCoordinator(nint cluster, string keyType, string key, int broker);

    [LibraryImport(Library, EntryPoint = "rd_kafka_mock_topic_set_error", StringMarshalling = StringMarshalling.Utf8)]
    private static partial void SetTopicError(nint cluster, string topic, ErrorCode error);

    [LibraryImport(Library, EntryPoint = "rd_kafka_mock_push_request_errors_array")]
    private static partial void PushErrors(nint cluster, short request, nuint count, [In] ErrorCode[] errors);

    [LibraryImport(Library, EntryPoint = "rd_kafka_mock_clear_request_errors")]
    private static partial void ClearErrors(nint cluster, short request);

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
