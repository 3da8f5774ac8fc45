using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Admin;
using RegimeMonitor.Streaming.Embedded;
using RegimeMonitor.Streaming.Feeds;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>A real Kafka cluster. It keeps records for days and compacts, so the monitor need not help it.</summary>
internal sealed class KafkaKind : IBrokerKind
{
    public ClientTuning Tuning { get; } =
        new()
        {
            // The newer protocol needs Kafka 4.
            GroupProtocol = ClientTuning.ClassicProtocol,

            // A topic that was created by being asked about would have the broker's defaults, such as one partition.
            CreatesTopicsByAsking = false,
            CommitInterval = TimeSpan.FromSeconds(1),
            FetchWait = TimeSpan.FromMilliseconds(100),
            MaxReconnectBackoff = TimeSpan.FromSeconds(1),
        };

    public long SafeCheckpointBytes => long.MaxValue;

    public string Describe(string address) => address;

    public ITopicAdmin CreateTopicAdmin(IAdminClient admin, KafkaSettings settings, ILogger logger) =>
        new KafkaTopicAdmin(admin, settings, logger);

    public IFeedPacer CreateFeedPacer(Cluster cluster, TextWriter warnings) => new Unpaced();

    public long MaxRecordsBetweenCheckpoints(int symbolCount) => long.MaxValue;

    public EvictionWatch? CreateEvictionWatch() => null;

    public ParameterKeeper? CreateParameterKeeper(int partition) => null;
}
