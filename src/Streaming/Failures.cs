using Confluent.Kafka;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Streaming;

internal static class Failures
{
    /// <summary>Whether the broker or its client failed, so that starting again with new clients may help.</summary>
    public static bool IsFromKafka(Exception error) => error is KafkaException or DeliveryException;
}
