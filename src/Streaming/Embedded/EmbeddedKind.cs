using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Admin;
using RegimeMonitor.Streaming.Feeds;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Streaming.Embedded;

/// <summary>How the monitor makes up for the limits of an <see cref="EmbeddedBroker"/>, in any process.</summary>
internal sealed class EmbeddedKind : IBrokerKind
{
    public ClientTuning Tuning { get; } =
        new()
        {
            // Under the classic protocol, this broker makes the second member of a group wait for 44 seconds.
            GroupProtocol = ClientTuning.NewerProtocol,
            CreatesTopicsByAsking = true,

            // A paced feed goes by the stages' committed offsets, so they must be fresh.
            CommitInterval = TimeSpan.FromMilliseconds(50),

            // This broker waits out an empty fetch, where a real one answers as soon as there is data.
            FetchWait = TimeSpan.FromMilliseconds(10),
            MaxReconnectBackoff = TimeSpan.FromMilliseconds(300),
        };

    /// <summary>Of the 5 MiB that a partition keeps, this leaves room to write the whole checkpoint again.</summary>
    public long SafeCheckpointBytes => 2 * 1024 * 1024;

    public string Describe(string address) => $"{address} (embedded: {EmbeddedBroker.Caveat})";

    public ITopicAdmin CreateTopicAdmin(IAdminClient admin, KafkaSettings settings, ILogger logger) =>
        new EmbeddedTopicAdmin(admin, settings.Topics);

    public IFeedPacer CreateFeedPacer(Cluster cluster, TextWriter warnings) => new FeedPacer(cluster, warnings);

    /// <summary>
    /// A replay needs all input since the checkpoint, and this broker keeps only some thousands of records. Within that
    /// limit, checkpoints are rarer where there are many symbols, which make them costly.
    /// </summary>
    public long MaxRecordsBetweenCheckpoints(int symbolCount) => Math.Clamp(20 * symbolCount, min: 1500, max: 4000);

    public EvictionWatch CreateEvictionWatch() => new();

    public ParameterKeeper CreateParameterKeeper(int partition) => new(partition);
}
