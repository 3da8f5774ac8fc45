using System.Runtime.InteropServices;
using RegimeMonitor.Streaming.Embedded;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Streaming.Tests.Loop.Harness;

/// <summary>Makes the embedded broker drop records, as Kafka does when they have grown old.</summary>
internal static partial class Retention
{
    static Retention() =>
        NativeLibrary.SetDllImportResolver(typeof(Retention).Assembly, (_, _, _) => Librdkafka.Loaded());

    public static void Expire(EmbeddedBroker broker, string topic, int partition, long before)
    {
        MockCluster.LetSettle();
        Assert.Equal(0, DeleteRecords(broker.Handle, topic, partition, before));
    }

    [LibraryImport(
        "librdkafka",
        EntryPoint = "rd_kafka_mock_partition_delete_records",
        StringMarshalling = StringMarshalling.Utf8
    )]
    private static partial int DeleteRecords(nint cluster, string topic, int partition, long before);
}
