using Confluent.Kafka;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>A delivery failed, so nothing that was sent after the last acknowledgement can be relied on.</summary>
internal sealed class DeliveryException(string topic, Error error)
    : Exception($"Kafka did not take a record for {topic}: {error.Reason}")
{
    public string Topic => topic;

    public ErrorCode Code => error.Code;

    /// <summary>False if it was the client that gave the record up.</summary>
    public bool IsFromBroker { get; init; } = error.IsBrokerError;
}
