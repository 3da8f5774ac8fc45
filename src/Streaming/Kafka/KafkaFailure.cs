using Confluent.Kafka;
using RegimeMonitor.Streaming.Admin;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>A failure of Kafka, in words that tell an operator what to do.</summary>
/// <param name="Cause">What is wrong, and the remedy if there is one.</param>
/// <param name="IsRefusal">Whether it lasts until someone changes the cluster's settings or the monitor's.</param>
internal sealed record KafkaFailure(string Cause, bool IsRefusal)
{
    /// <param name="error">One that <see cref="Failures.IsFromKafka"/>.</param>
    /// <param name="group">The consumer group that was in use, which Kafka's own error does not name.</param>
    public static KafkaFailure Of(Exception error, string group) =>
        error switch
        {
            DeliveryException delivery => OfDelivery(delivery),
            KafkaException { Error.Code: ErrorCode.GroupAuthorizationFailed } => Denied("Read", $"group {group}"),
            TopicDeniedException denied => Denied("Read", $"topic {denied.Topic}"),
            ConsumeException { Error.Code: ErrorCode.TopicAuthorizationFailed } consume => Denied(
                "Read",
                $"topic {consume.ConsumerRecord.Topic}"
            ),
            KafkaException { Error.Code: ErrorCode.TopicAuthorizationFailed } => Denied(
                "Read",
                $"input of the group {group}"
            ),
            KafkaException { Error.Code: ErrorCode.InvalidSessionTimeout } => new KafkaFailure(
                $"Kafka does not allow the session time-out of the group {group}. "
                    + "Set -X session.timeout.ms to the brokers' group.min.session.timeout.ms",
                IsRefusal: true
            ),
            _ => new KafkaFailure($"Kafka failed: {error.Message}", IsRefusal: false),
        };

    private static KafkaFailure OfDelivery(DeliveryException error) =>
        error.Code switch
        {
            ErrorCode.TopicAuthorizationFailed or ErrorCode.ClusterAuthorizationFailed => Denied(
                "Write",
                $"topic {error.Topic}"
            ),
            ErrorCode.MsgSizeTooLarge when !error.IsFromBroker => new KafkaFailure(
                $"A record for the topic {error.Topic} is larger than the client allows. "
                    + "Raise -X message.max.bytes, and the topic's max.message.bytes with it",
                IsRefusal: true
            ),
            ErrorCode.MsgSizeTooLarge or ErrorCode.RecordListTooLarge => new KafkaFailure(
                $"Records for the topic {error.Topic} are larger than it allows. "
                    + $"Raise its max.message.bytes to {TopicPolicy.LargestBatchBytes} or more",
                IsRefusal: true
            ),
            _ => new KafkaFailure(error.Message, IsRefusal: false),
        };

    private static KafkaFailure Denied(string operation, string resource) =>
        new($"Kafka denies access to the {resource}. Give the monitor an ACL for {operation} on it", IsRefusal: true);
}
