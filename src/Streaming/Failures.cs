namespace RegimeMonitor.Streaming;

/// <summary>A mistake in what the user gave: a flag, a setting or a file. The message names the cause and the way out.</summary>
internal sealed class InputException(string message) : Exception(message);

/// <summary>A failure that trying again would not cure, so the process stops and an operator reads the message.</summary>
internal sealed class FatalException(string message) : Exception(message);

internal static class Failures
{
    public static bool IsFromKafka(Exception error) =>
        error is Confluent.Kafka.KafkaException or Kafka.DeliveryException;
}
