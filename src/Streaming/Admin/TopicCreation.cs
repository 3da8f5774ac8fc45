using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace RegimeMonitor.Streaming.Admin;

/// <summary>Creates one topic, and tries again with less if that is what the cluster objects to.</summary>
/// <param name="request">Sends the request, and gives the cluster's answer.</param>
internal sealed class TopicCreation(Func<TopicSpecification, Task<Error>> request)
{
    /// <summary>
    /// Set where the topic may have only as many replicas as there are brokers up. The full number is asked for first,
    /// since a cluster gives replicas to a broker that is down, but does not list it.
    /// </summary>
    public int? FewestReplicas { get; init; }

    /// <summary>The last answer. The specification is left as it was last asked for.</summary>
    public async Task<Error> RunAsync(TopicSpecification topic)
    {
        var answer = await request(topic);
        while (TryToSettleForLess(topic, answer))
        {
            answer = await request(topic);
        }

        return answer;
    }

    private bool TryToSettleForLess(TopicSpecification topic, Error answer)
    {
        if (answer.Code == ErrorCode.InvalidReplicationFactor && FewestReplicas < topic.ReplicationFactor)
        {
            topic.ReplicationFactor = (short)FewestReplicas;
            topic.Configs.Remove(TopicPolicy.MinInSync);
            return true;
        }

        if (answer.Code is not (ErrorCode.PolicyViolation or ErrorCode.InvalidConfig or ErrorCode.InvalidRequest))
        {
            return false;
        }

        var before = topic.Configs.Count;
        topic.Configs = TopicPolicy.WithoutRefused(topic.Configs, answer.Reason);
        return topic.Configs.Count < before;
    }
}
