using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Confluent.Kafka;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Streaming.Embedded;

/// <summary>The functions of librdkafka's <c>rdkafka_mock.h</c> that the embedded broker needs.</summary>
internal static partial class MockCluster
{
    private const string Name = Librdkafka.Name;

    // That class tells the runtime where the library is.
    static MockCluster() => RuntimeHelpers.RunClassConstructor(typeof(Librdkafka).TypeHandle);

    [LibraryImport(Name, EntryPoint = "rd_kafka_mock_cluster_new")]
    public static partial nint New(nint client, int brokers);

    [LibraryImport(Name, EntryPoint = "rd_kafka_mock_cluster_destroy")]
    public static partial void Destroy(nint cluster);

    [LibraryImport(Name, EntryPoint = "rd_kafka_mock_cluster_bootstraps")]
    public static partial nint Bootstraps(nint cluster);

    [LibraryImport(Name, EntryPoint = "rd_kafka_mock_topic_create", StringMarshalling = StringMarshalling.Utf8)]
    public static partial ErrorCode CreateTopic(nint cluster, string topic, int partitions, int replication);

    [LibraryImport(Name, EntryPoint = "rd_kafka_mock_group_initial_rebalance_delay_ms")]
    public static partial void SetInitialRebalanceDelay(nint cluster, int milliseconds);

    [LibraryImport(Name, EntryPoint = "rd_kafka_mock_set_group_consumer_heartbeat_interval_ms")]
    public static partial void SetHeartbeatInterval(nint cluster, int milliseconds);

    [LibraryImport(Name, EntryPoint = "rd_kafka_mock_set_group_consumer_session_timeout_ms")]
    public static partial void SetSessionTimeout(nint cluster, int milliseconds);

    [LibraryImport(Name, EntryPoint = "rd_kafka_destroy")]
    public static partial void DestroyClient(nint client);

    /// <summary>
    /// Gives the cluster's thread time to get back to its poll. A call that comes sooner fails to wake the thread, and
    /// then waits for a second.
    /// </summary>
    public static void LetSettle() => Thread.Sleep(2);

    /// <summary>
    /// A native client that connects to nothing and logs nothing, or zero if none can be made. It is needed because
    /// Confluent.Kafka does not give out the handles of its own clients.
    /// </summary>
    public static nint NewSilentClient()
    {
        const int Producer = 0;
        const int ConfigOk = 0;
        var config = NewConfig();
        var result = SetConfig(config, "log_level", "0", error: nint.Zero, errorSize: 0);
        return result == ConfigOk ? NewClient(Producer, config, error: nint.Zero, errorSize: 0) : nint.Zero;
    }

    [LibraryImport(Name, EntryPoint = "rd_kafka_conf_new")]
    private static partial nint NewConfig();

    [LibraryImport(Name, EntryPoint = "rd_kafka_conf_set", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetConfig(nint config, string name, string value, nint error, nuint errorSize);

    [LibraryImport(Name, EntryPoint = "rd_kafka_new")]
    private static partial nint NewClient(int type, nint config, nint error, nuint errorSize);
}
