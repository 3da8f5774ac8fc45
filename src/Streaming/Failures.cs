using Confluent.Kafka;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Streaming;

/// <summary>A failure that trying again would not cure. The process stops, and an operator reads the message.</summary>
internal sealed class FatalException(string message) : Exception(message);

internal static class Failures
{
    public static bool IsFromKafka(Exception error) => error is KafkaException or DeliveryException;
}
