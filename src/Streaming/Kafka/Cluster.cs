using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Admin;
using RegimeMonitor.Streaming.Embedded;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>A Kafka cluster that has answered, with the monitor's topics on it.</summary>
internal sealed class Cluster : IDisposable
{
    private static readonly TimeSpan MetadataTimeout = TimeSpan.FromSeconds(6);

    private readonly IAdminClient admin;
    private readonly WriteDiagnosis diagnosis;
    private readonly ClusterProbe probe;

    private Cluster(ClientFactory clients, IAdminClient admin, TopicNames topics, int partitions, ILogger logger)
    {
        this.admin = admin;
        diagnosis = new WriteDiagnosis(admin);
        probe = new ClusterProbe(admin, clients, diagnosis, logger);
        Clients = clients;
        Topics = topics;
        Partitions = partitions;
    }

    public ClientFactory Clients { get; }

    public TopicNames Topics { get; }

    /// <summary>The partition count that the monitor's own topics share.</summary>
    public int Partitions { get; }

    /// <summary>The numbers of the partitions of each of the monitor's own topics.</summary>
    public IEnumerable<int> AllPartitions => Enumerable.Range(0, Partitions);

    public string Brokers => Clients.Brokers;

    public IBrokerKind Kind => Clients.Kind;

    /// <summary>The brokers' addresses, with anything that a user must know about them.</summary>
    public string Description => Kind.Describe(Brokers);

    /// <summary>Whether the cluster answered when <see cref="Probe"/> last asked.</summary>
    public bool IsReachable => probe.IsReachable;

    /// <summary>Why the cluster could take no writes when <see cref="Probe"/> last asked, if so.</summary>
    public string? Obstacle => probe.Obstacle;

    /// <summary>Connects, creates those of <paramref name="needed"/> that are missing, and checks the rest.</summary>
    public static async Task<Cluster> ConnectAsync(KafkaSettings settings, IReadOnlyList<Topic> needed, ILogger logger)
    {
        ArgumentNullException.ThrowIfNull(settings.Brokers);
        var log = new ClientLog(settings.Properties, logger);

        // Until the broker has said what it is, it is taken for real Kafka.
        var clients = new ClientFactory(settings.Brokers, settings.Properties, new KafkaKind(), log);
        try
        {
            clients = clients.For(Identify(clients));
            return await SetUpAsync(clients, settings, needed, logger);
        }
        catch (KafkaException error)
        {
            var cause = clients.Explain(error);
            throw new FatalException(
                $"Cannot reach the Kafka broker at {settings.Brokers}: {cause}. {AdviceOn(cause, settings.Properties)}"
            );
        }
    }

    public int PartitionsOf(string topic) => admin.GetMetadata(topic, MetadataTimeout).Topics[0].Partitions.Count;

    /// <summary>Whether the topic of previews is there to be followed. Asking does not create it.</summary>
    public bool HasPreviews() =>
        admin
            .GetMetadata(MetadataTimeout)
            .Topics.Exists(topic => topic.Topic == Topics[Topic.Previews] && topic.Partitions.Count == Partitions);

    public List<TopicPartition> TopicPartitionsOf(string topic) =>
        [.. Enumerable.Range(0, PartitionsOf(topic)).Select(partition => new TopicPartition(topic, partition))];

    /// <summary>The offsets that each of the partitions holds. It waits while a partition's leader is away.</summary>
    public Dictionary<int, OffsetRange> Bounds(string topic, IEnumerable<int> partitions, CancellationToken cancel) =>
        new OffsetQuery(admin, topic, partitions).Run(cancel);

    /// <inheritdoc cref="Bounds(string, IEnumerable{int}, CancellationToken)"/>
    public Dictionary<int, OffsetRange> Bounds(Topic topic, IEnumerable<int> partitions, CancellationToken cancel) =>
        Bounds(Topics[topic], partitions, cancel);

    /// <summary>What each partition holds from its offset on, or all that it holds if that offset is gone.</summary>
    public List<Stretch> StretchesFrom(Topic topic, Dictionary<int, long> offsets, CancellationToken cancel)
    {
        var stretches = new List<Stretch>();
        foreach (var (partition, held) in Bounds(topic, offsets.Keys, cancel))
        {
            stretches.Add(new Stretch(Topics[topic], partition, held.ResumeAtOrStart(offsets[partition]), held.High));
        }

        return stretches;
    }

    /// <summary>The end of each of the partitions whose leader answers in time.</summary>
    public Dictionary<int, long> TryEnds(string topic, IReadOnlyCollection<int> partitions, TimeSpan timeout) =>
        partitions.Count == 0 ? [] : new OffsetQuery(admin, topic, partitions).TryEndsAsync(timeout).Join();

    /// <summary>The likeliest reason why records for these topics are not acknowledged. It takes seconds.</summary>
    public string WhyUnwritable(IEnumerable<string> topics) => diagnosis.Explain(topics, probe.Latest);

    /// <summary>Keeps <see cref="IsReachable"/> up to date, and blocks until stopped.</summary>
    /// <exception cref="FatalException">The journal's partition count has changed.</exception>
    public void Probe(CancellationToken stop) => probe.Run(Topics[Topic.Journal], Partitions, stop);

    public void Dispose() => admin.Dispose();

    /// <summary>A broker that expects TLS or SASL takes the connection, and then hangs up or answers in TLS.</summary>
    private static string AdviceOn(string cause, ClientProperties properties)
    {
        string[] signsOfNoServer = ["Connect to", "Failed to resolve", "Connection setup timed out in state CONNECT"];
        var hasFoundServer = !signsOfNoServer.Any(cause.Contains);
        var protocol = properties["security.protocol"] ?? "PLAINTEXT";
        return hasFoundServer && !protocol.EndsWith("SSL", StringComparison.OrdinalIgnoreCase)
            ? "If that port expects TLS or SASL, set -X security.protocol=SSL, or SASL_SSL."
            : "Check --brokers and the -X properties.";
    }

    private static IBrokerKind Identify(ClientFactory clients)
    {
        using var admin = clients.Admin();
        var metadata = admin.GetMetadata(MetadataTimeout);
        return EmbeddedBroker.Identifies(metadata) ? new EmbeddedKind() : new KafkaKind();
    }

    private static async Task<Cluster> SetUpAsync(
        ClientFactory clients,
        KafkaSettings settings,
        IReadOnlyList<Topic> needed,
        ILogger logger
    )
    {
        var admin = clients.Admin();
        try
        {
            var partitions = await new TopicSetup(admin, settings, clients.Kind, logger).EnsureAsync(needed);
            if (needed.Contains(Topic.Ticks))
            {
                // Topic.Ticks stands for the first input only, so each further one takes that role in turn.
                foreach (var input in settings.Topics.Inputs.Skip(1))
                {
                    var forInput = settings with { Topics = settings.Topics.WithInput(input) };
                    await new TopicSetup(admin, forInput, clients.Kind, logger).EnsureAsync([Topic.Ticks]);
                }
            }

            return new Cluster(clients, admin, settings.Topics, partitions, logger);
        }
        catch
        {
            admin.Dispose();
            throw;
        }
    }
}
