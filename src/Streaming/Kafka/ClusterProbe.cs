using Confluent.Kafka;
using Microsoft.Extensions.Logging;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Asks the cluster every second whether it is there, and whether a topic still has its partitions.</summary>
internal sealed partial class ClusterProbe(IAdminClient admin, ClientFactory clients, ILogger logger)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(3);

    private volatile bool isReachable = true;

    public bool IsReachable => isReachable;

    /// <summary>Blocks until stopped.</summary>
    /// <exception cref="FatalException">The topic's partition count has changed.</exception>
    public void Run(string topic, int partitions, CancellationToken stop)
    {
        while (!stop.WaitHandle.WaitOne(Interval))
        {
            try
            {
                CheckPartitionCount(topic, partitions);
                NoteAnswer();
            }
            catch (KafkaException error)
            {
                NoteFailure(error);
            }
        }
    }

    private void CheckPartitionCount(string topic, int expected)
    {
        var found = admin.GetMetadata(topic, Timeout).Topics[0].Partitions.Count;
        var isKnown = found != 0;
        if (isKnown && found != expected)
        {
            throw TopicSetup.CountChanged(topic, expected, found);
        }
    }

    private void NoteAnswer()
    {
        if (!isReachable)
        {
            LogBack(logger, clients.Brokers);
        }

        isReachable = true;
    }

    private void NoteFailure(KafkaException error)
    {
        if (isReachable)
        {
            LogAway(logger, clients.Brokers, clients.Explain(error));
        }

        isReachable = false;
    }

    [LoggerMessage(LogLevel.Warning, "The broker at {Brokers} does not answer ({Reason}). Waiting for it")]
    private static partial void LogAway(ILogger logger, string brokers, string reason);

    [LoggerMessage(LogLevel.Information, "The broker at {Brokers} answers again")]
    private static partial void LogBack(ILogger logger, string brokers);
}
