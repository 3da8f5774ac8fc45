using Confluent.Kafka;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Kafka refuses to say anything of a topic. Its own error does not name the topic.</summary>
internal sealed class TopicDeniedException(string topic)
    : KafkaException(new Error(ErrorCode.TopicAuthorizationFailed, $"Kafka denies access to the topic {topic}"))
{
    public string Topic => topic;
}
