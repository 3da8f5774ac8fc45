using System.Globalization;
using Confluent.Kafka;
using RegimeMonitor.Analysis;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Makes every Kafka client, with the settings that the guarantees rest on.</summary>
internal sealed class ClientFactory(string brokers, ClientProperties properties, IBrokerKind kind, ClientLog log)
{
    public string Brokers => brokers;

    public IBrokerKind Kind => kind;

    public bool UsesClassicProtocol => GroupProtocol == ClientTuning.ClassicProtocol;

    private string GroupProtocol => properties["group.protocol"] ?? kind.Tuning.GroupProtocol;

    /// <summary>The same factory, with its clients tuned to another kind of broker.</summary>
    public ClientFactory For(IBrokerKind other) => new(brokers, properties, other, log);

    /// <summary>Its errors are not logged. Whoever holds it reports them, through <see cref="Explain"/>.</summary>
    public IAdminClient Admin()
    {
        var config = CommonConfig();
        config["allow.auto.create.topics"] = Flag(kind.Tuning.CreatesTopicsByAsking);

        var builder = new AdminClientBuilder(properties.Over(config))
            .SetLogHandler((_, message) => log.Debug(message))
            .SetErrorHandler((_, error) => log.Remember(error));
        return Build(builder.Build);
    }

    /// <summary>A producer whose records reach each partition once, in order and with no holes.</summary>
    public IProducer<byte[]?, byte[]?> Producer()
    {
        var config = CommonConfig();
        config["enable.idempotence"] = "true";
        config["acks"] = "all";
        config["enable.gapless.guarantee"] = "true";

        // With a time-out, a queued record could expire during an outage while a younger one gets through.
        config["message.timeout.ms"] = "0";

        // The broker must give up on a slow follower before the client gives up on the broker.
        config["request.timeout.ms"] = "5000";

        // This is how Java's clients partition. By default librdkafka would put the same key elsewhere.
        config["partitioner"] = "murmur2_random";
        config["compression.type"] = "zstd";
        config["linger.ms"] = "5";
        config["queue.buffering.max.kbytes"] = "65536";
        config["dotnet.producer.delivery.report.fields"] = "none";

        var builder = new ProducerBuilder<byte[]?, byte[]?>(properties.Over(config))
            .SetLogHandler((_, message) => log.Debug(message))
            .SetErrorHandler((_, error) => log.Warn(error));
        return Build(builder.Build);
    }

    /// <summary>A consumer that is told its partitions and offsets.</summary>
    /// <param name="group">The group whose committed offsets it can look up. It never joins the group.</param>
    /// <param name="reportsEnd">Whether it signals that it has reached the end of a partition.</param>
    /// <param name="skipsLoss">Whether it passes over records that retention has removed, instead of failing.</param>
    public IConsumer<byte[]?, byte[]?> Reader(string group, bool reportsEnd = false, bool skipsLoss = false)
    {
        var config = ConsumerConfig(group);
        config["enable.auto.commit"] = "false";
        config["enable.partition.eof"] = Flag(reportsEnd);
        config["auto.offset.reset"] = skipsLoss ? "earliest" : "error";
        return Build(ConsumerBuilder(config).Build);
    }

    /// <summary>A consumer that joins a group, and commits the offsets that are stored with it.</summary>
    /// <param name="group">The group's name.</param>
    /// <param name="onError">Called when the client reports an error, such as a lost connection.</param>
    /// <param name="handleRebalances">Sets the handlers for partitions that are given and taken.</param>
    public IConsumer<byte[]?, byte[]?> Member(
        string group,
        Action onError,
        Action<ConsumerBuilder<byte[]?, byte[]?>> handleRebalances
    )
    {
        var config = ConsumerConfig(group);
        config["enable.auto.commit"] = "true";
        config["auto.commit.interval.ms"] = Milliseconds(kind.Tuning.CommitInterval);
        config["auto.offset.reset"] = "latest";
        config["group.protocol"] = GroupProtocol;

        // Under the newer protocol, librdkafka refuses these, and the broker sets the time-out.
        if (UsesClassicProtocol)
        {
            config["partition.assignment.strategy"] = "cooperative-sticky";

            // A member that has died keeps its partitions for this long. The default is 45 seconds.
            config["session.timeout.ms"] = "8000";
            config["heartbeat.interval.ms"] = "500";
        }

        var builder = ConsumerBuilder(config, onError);
        handleRebalances(builder);
        return Build(builder.Build);
    }

    /// <inheritdoc cref="ClientProperties.Redact"/>
    public string Redact(string text) => properties.Redact(text);

    /// <summary>Why an admin client's request failed. A failed connection says more than a time-out does.</summary>
    public string Explain(KafkaException error) => log.LastError ?? Redact(error.Message);

    private Dictionary<string, string> CommonConfig() =>
        new()
        {
            ["bootstrap.servers"] = brokers,
            ["client.id"] = "regime-monitor",
            ["reconnect.backoff.max.ms"] = Milliseconds(kind.Tuning.MaxReconnectBackoff),
            ["socket.nagle.disable"] = "true",
            ["socket.keepalive.enable"] = "true",

            // By default a client waits a minute for a frozen broker, and five for news of leaders and partitions.
            ["socket.timeout.ms"] = "8000",
            ["socket.connection.setup.timeout.ms"] = "8000",
            ["topic.metadata.refresh.interval.ms"] = "5000",

            // This would otherwise be three refreshes, after which an outage makes a client forget its topics.
            ["metadata.max.age.ms"] = "900000",
        };

    private Dictionary<string, string> ConsumerConfig(string group) =>
        new(CommonConfig())
        {
            ["group.id"] = group,
            ["enable.auto.offset.store"] = "false",
            ["fetch.wait.max.ms"] = Milliseconds(kind.Tuning.FetchWait),

            // By default a consumer whose queue has filled up sleeps for a whole second.
            ["fetch.queue.backoff.ms"] = "10",
            ["fetch.error.backoff.ms"] = "100",
            ["queued.max.messages.kbytes"] = "16384",
        };

    private ConsumerBuilder<byte[]?, byte[]?> ConsumerBuilder(Dictionary<string, string> config, Action? onError = null)
    {
        void OnError(Error error)
        {
            onError?.Invoke();
            log.Warn(error);
        }

        return new ConsumerBuilder<byte[]?, byte[]?>(properties.Over(config))
            .SetLogHandler((_, message) => log.Debug(message))
            .SetErrorHandler((_, error) => OnError(error));
    }

    private T Build<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            throw new InputException($"Kafka refuses a property: {Redact(error.Message)}");
        }
    }

    private static string Flag(bool value) => value ? "true" : "false";

    private static string Milliseconds(TimeSpan time) => time.TotalMilliseconds.ToString(CultureInfo.InvariantCulture);
}
