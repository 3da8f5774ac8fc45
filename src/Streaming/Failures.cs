using Confluent.Kafka;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Streaming;

internal static class Failures
{
    /// <summary>Whether the broker or its client failed, so that starting again with new clients may help.</summary>
    public static bool IsFromKafka(Exception error) => error is KafkaException or DeliveryException;

    /// <summary>
    /// Whether the record in hand is to blame, and should be set aside. Running out of memory is no fault of a record,
    /// since a replay would not do so at the same one.
    /// </summary>
    public static bool IsFault(Exception error) =>
        error is not (FatalException or OutOfMemoryException or OperationCanceledException);
}
