using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Admin;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Asks the cluster every second whether it is there, and whether a topic can still be written to.</summary>
internal sealed partial class ClusterProbe(
    IAdminClient admin,
    ClientFactory clients,
    WriteDiagnosis diagnosis,
    ILogger logger
)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(3);

    private volatile bool isReachable = true;
    private volatile string? obstacle;
    private volatile Metadata? latest;

    public bool IsReachable => isReachable;

    /// <summary>Why the cluster cannot be used, or null if it can.</summary>
    public string? Obstacle => obstacle;

    /// <summary>The last answer about the topic.</summary>
    public Metadata? Latest => latest;

    /// <summary>Blocks until stopped.</summary>
    /// <exception cref="FatalException">The topic's partition count has changed.</exception>
    public void Run(string topic, int partitions, CancellationToken stop)
    {
        while (!stop.WaitHandle.WaitOne(Interval))
        {
            try
            {
                var metadata = admin.GetMetadata(topic, Timeout);
                CheckPartitionCount(metadata.Topics[0], partitions);
                NoteAnswer(metadata);
            }
            catch (KafkaException error)
            {
                NoteFailure(error);
            }
        }
    }

    private static void CheckPartitionCount(TopicMetadata topic, int expected)
    {
        var found = topic.Partitions.Count;
        var isKnown = found != 0;
        if (isKnown && found != expected)
        {
            throw TopicSetup.CountChanged(topic.Topic, expected, found);
        }
    }

    /// <summary>Metadata still comes when no write can succeed, and a quiet stage would not find that out.</summary>
    private void NoteAnswer(Metadata metadata)
    {
        var hindrance = diagnosis.Hindrance(metadata);
        if (hindrance is not null && hindrance != obstacle)
        {
            LogUnwritable(logger, hindrance);
        }
        else if (hindrance is null && obstacle is not null)
        {
            LogBack(logger, clients.Brokers);
        }

        latest = metadata;
        obstacle = hindrance;
        isReachable = true;
    }

    private void NoteFailure(KafkaException error)
    {
        if (isReachable)
        {
            LogAway(logger, clients.Brokers, clients.Explain(error));
        }

        obstacle = "the broker does not answer";
        isReachable = false;
    }

    [LoggerMessage(LogLevel.Warning, "The broker at {Brokers} does not answer ({Reason}). Waiting for it")]
    private static partial void LogAway(ILogger logger, string brokers, string reason);

    [LoggerMessage(LogLevel.Warning, "The cluster cannot take writes: {Hindrance}")]
    private static partial void LogUnwritable(ILogger logger, string hindrance);

    [LoggerMessage(LogLevel.Information, "The broker at {Brokers} answers again, and can take writes")]
    private static partial void LogBack(ILogger logger, string brokers);
}
