using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Admin;
using RegimeMonitor.Streaming.Embedded;
using RegimeMonitor.Streaming.Feeds;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>
/// Everything that differs between real Kafka and the embedded broker. <see cref="Cluster.ConnectAsync"/> chooses
/// <see cref="KafkaKind"/> or <see cref="EmbeddedKind"/> once, and no other code asks which of them it has.
/// </summary>
internal interface IBrokerKind
{
    ClientTuning Tuning { get; }

    /// <summary>The most state that a checkpoint of one partition can hold and still be sure to be kept.</summary>
    long SafeCheckpointBytes { get; }

    /// <summary>The broker's address, with anything that a user must know about it.</summary>
    string Describe(string address);

    ITopicAdmin CreateTopicAdmin(IAdminClient admin, KafkaSettings settings, ILogger logger);

    IFeedPacer CreateFeedPacer(Cluster cluster, TextWriter warnings);

    /// <summary>The number of input records after which a checkpoint is due, however little time has passed.</summary>
    long MaxRecordsBetweenCheckpoints(int symbolCount);

    /// <summary>Stands in for compaction on a partition of checkpoints. A broker that compacts returns null.</summary>
    EvictionWatch? CreateEvictionWatch();

    /// <summary>Stands in for compaction on a partition of parameters. A broker that compacts returns null.</summary>
    ParameterKeeper? CreateParameterKeeper(int partition);
}
