namespace RegimeMonitor.Streaming.Kafka;

/// <summary>A delivery failed, so nothing that was sent after the last acknowledgement can be relied on.</summary>
internal sealed class DeliveryException(string topic, string reason)
    : Exception($"Kafka did not take a record for {topic}: {reason}");
