using Confluent.Kafka;
using Confluent.Kafka.Admin;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Embedded;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>A Kafka cluster that has answered, with the monitor's topics on it.</summary>
internal sealed partial class Cluster : IDisposable
{
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(6);
    private static readonly TimeSpan ProbeTimeout = TimeSpan.FromSeconds(3);

    private readonly IAdminClient admin;
    private readonly ILogger logger;
    private volatile bool isReachable = true;

    private Cluster(
        KafkaSettings settings,
        ClientFactory clients,
        IAdminClient admin,
        int partitions,
        ILogger logger
    ) =>
        (Brokers, Topics, Clients, this.admin, Partitions, this.logger) = (
            settings.Brokers!,
            settings.Topics,
            clients,
            admin,
            partitions,
            logger
        );

    public string Brokers { get; }

    public TopicNames Topics { get; }

    public ClientFactory Clients { get; }

    /// <summary>The partition count that the monitor's own topics share.</summary>
    public int Partitions { get; }

    public bool IsEmbedded => Clients.IsEmbedded;

    /// <summary>As last seen by <see cref="Probe"/>.</summary>
    public bool IsReachable => isReachable;

    /// <summary>Connects, creates those of <paramref name="needed"/> that are missing, and checks the rest.</summary>
    public static async Task<Cluster> ConnectAsync(KafkaSettings settings, IReadOnlyList<Topic> needed, ILogger logger)
    {
        var clients = new ClientFactory(settings.Brokers!, settings.Properties, logger);
        IAdminClient? admin = null;
        try
        {
            using (var first = clients.Admin())
            {
                clients.IsEmbedded = EmbeddedBroker.Identifies(first.GetMetadata(ConnectTimeout));
            }

            admin = clients.Admin();
            var partitions = await new TopicSetup(admin, settings, clients.IsEmbedded, logger).EnsureAsync(needed);
            foreach (var input in needed.Contains(Topic.Ticks) ? settings.Topics.Inputs.Skip(1) : [])
            {
                await new TopicSetup(
                    admin,
                    settings with
                    {
                        Topics = settings.Topics.WithInput(input),
                    },
                    clients.IsEmbedded,
                    logger
                ).EnsureAsync([Topic.Ticks]);
            }

            var cluster = new Cluster(settings, clients, admin, partitions, logger);
            admin = null;
            return cluster;
        }
        catch (KafkaException error)
        {
            throw new FatalException(
                $"Cannot reach the Kafka broker at {settings.Brokers}: {clients.LastError ?? clients.Redact(error.Message)}. Check --brokers and the -X properties."
            );
        }
        finally
        {
            admin?.Dispose();
        }
    }

    public int PartitionsOf(string topic) => admin.GetMetadata(topic, ConnectTimeout).Topics[0].Partitions.Count;

    /// <summary>Each partition's first offset that is kept, and the next to be written. Waits while a leader is away.</summary>
    public Dictionary<int, (long Low, long High)> Bounds(
        string topic,
        IEnumerable<int> partitions,
        CancellationToken cancel
    )
    {
        Dictionary<int, long> Ask(OffsetSpec which) =>
            admin
                .ListOffsetsAsync(
                    partitions.Select(partition => new TopicPartitionOffsetSpec
                    {
                        TopicPartition = new(topic, partition),
                        OffsetSpec = which,
                    }),
                    new ListOffsetsOptions { RequestTimeout = ProbeTimeout }
                )
                .WaitAsync(cancel)
                .GetAwaiter()
                .GetResult()
                .ResultInfos.ToDictionary(
                    info => info.TopicPartitionOffsetError.Partition.Value,
                    info => info.TopicPartitionOffsetError.Offset.Value
                );

        static bool IsRefused(ListOffsetsResultInfo info) =>
            info.TopicPartitionOffsetError.Error.Code == ErrorCode.TopicAuthorizationFailed;
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                // The client would go on asking a former leader.
                _ = attempt > 0 ? admin.GetMetadata(topic, ProbeTimeout) : null;
                var lows = Ask(OffsetSpec.Earliest());
                return Ask(OffsetSpec.Latest()).ToDictionary(high => high.Key, high => (lows[high.Key], high.Value));
            }
            catch (ListOffsetsException error) when (error.Result.ResultInfos.Find(IsRefused) is { } refused)
            {
                throw new KafkaException(refused.TopicPartitionOffsetError.Error);
            }
            catch (KafkaException error) when (error.Error.Code != ErrorCode.TopicAuthorizationFailed)
            {
                cancel.WaitHandle.WaitOne(100);
                cancel.ThrowIfCancellationRequested();
            }
        }
    }

    public Dictionary<int, (long Low, long High)> Bounds(
        Topic topic,
        IEnumerable<int> partitions,
        CancellationToken cancel
    ) => Bounds(Topics[topic], partitions, cancel);

    /// <summary>Asks the cluster every second, until stopped, whether it is there and still has the same layout.</summary>
    public void Probe(CancellationToken stop)
    {
        while (!stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(1)))
        {
            try
            {
                var found = admin.GetMetadata(Topics[Topic.Journal], ProbeTimeout).Topics[0].Partitions.Count;
                if (found != 0 && found != Partitions)
                {
                    throw TopicSetup.CountChanged(Topics[Topic.Journal], Partitions, found);
                }

                if (!isReachable)
                {
                    LogBack(logger, Brokers);
                }

                isReachable = true;
            }
            catch (KafkaException error)
            {
                if (isReachable)
                {
                    LogAway(logger, Brokers, Clients.LastError ?? Clients.Redact(error.Message));
                }

                isReachable = false;
            }
        }
    }

    public void Dispose() => admin.Dispose();

    [LoggerMessage(LogLevel.Warning, "The broker at {Brokers} does not answer ({Reason}). Waiting for it")]
    private static partial void LogAway(ILogger logger, string brokers, string reason);

    [LoggerMessage(LogLevel.Information, "The broker at {Brokers} answers again")]
    private static partial void LogBack(ILogger logger, string brokers);
}
