using System.Collections.Concurrent;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Analysis;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Makes every Kafka client, with the settings that the guarantees rest on.</summary>
internal sealed partial class ClientFactory(string brokers, ClientProperties properties, ILogger logger)
{
    private static readonly TimeSpan RepeatAfter = TimeSpan.FromSeconds(30);

    private readonly ConcurrentDictionary<ErrorCode, DateTime> lastLogged = new();

    /// <summary>The embedded broker needs other timings and another group protocol.</summary>
    public bool IsEmbedded { get; set; }

    /// <summary>The newer protocol needs Kafka 4, and refuses an assignment strategy. The embedded broker is slow without it.</summary>
    public string GroupProtocol => properties["group.protocol"] ?? (IsEmbedded ? "consumer" : "classic");

    /// <summary>The latest cause of a failed connection.</summary>
    public string? LastError { get; private set; }

    /// <summary>Errors are only remembered: whoever holds this client reports them in its own words.</summary>
    public IAdminClient Admin() =>
        Build(() =>
            new AdminClientBuilder(Config(new() { ["allow.auto.create.topics"] = IsEmbedded ? "true" : "false" }))
                .SetLogHandler((_, message) => OnLog(message))
                .SetErrorHandler(
                    (_, error) =>
                        LastError =
                            error.Code == ErrorCode.Local_AllBrokersDown ? LastError : properties.Redact(error.Reason)
                )
                .Build()
        );

    public IProducer<byte[]?, byte[]?> Producer() => Build(() => new ProducerBuilder<byte[]?, byte[]?>(
                Config(
                    new()
                    {
                        ["enable.idempotence"] = "true",
                        ["acks"] = "all",
                        ["enable.gapless.guarantee"] = "true",

                        // With a time-out, a queued record could expire during an outage while a younger one gets through.
                        ["message.timeout.ms"] = "0",
                        ["partitioner"] = "murmur2_random",
                        ["compression.type"] = "zstd",
                        ["linger.ms"] = "5",
                        ["queue.buffering.max.kbytes"] = "65536",
                        ["dotnet.producer.delivery.report.fields"] = "none",
                    }
                )
            ).SetLogHandler((_, message) => OnLog(message)).SetErrorHandler((_, error) => OnError(error)).Build());

    /// <summary>A consumer that is told its partitions and offsets, and never joins <paramref name="group"/>.</summary>
    public IConsumer<byte[]?, byte[]?> Reader(string group, bool reportsEnd = false, bool skipsLoss = false)
    {
        var config = ConsumerConfig(group);
        config["enable.auto.commit"] = "false";
        config["enable.partition.eof"] = reportsEnd ? "true" : "false";
        config["auto.offset.reset"] = skipsLoss ? "earliest" : "error";
        return Build(() => Consumer(config).Build());
    }

    /// <summary>A consumer that joins <paramref name="group"/>, and commits the offsets that are stored with it.</summary>
    public IConsumer<byte[]?, byte[]?> Member(
        string group,
        Action troubled,
        Action<ConsumerBuilder<byte[]?, byte[]?>> handleRebalances
    )
    {
        var config = ConsumerConfig(group);
        config["enable.auto.commit"] = "true";
        config["auto.commit.interval.ms"] = IsEmbedded ? "50" : "1000";
        config["auto.offset.reset"] = "latest";

        config["group.protocol"] = GroupProtocol;
        if (config["group.protocol"] == "classic")
        {
            config["partition.assignment.strategy"] = "cooperative-sticky";
        }

        var builder = Consumer(config, troubled);
        handleRebalances(builder);
        return Build(builder.Build);
    }

    public string Redact(string text) => properties.Redact(text);

    private Dictionary<string, string> ConsumerConfig(string group) =>
        new()
        {
            ["group.id"] = group,
            ["enable.auto.offset.store"] = "false",

            // The embedded broker waits out an empty fetch, where a real one answers as soon as there is data.
            ["fetch.wait.max.ms"] = IsEmbedded ? "10" : "100",
            ["fetch.queue.backoff.ms"] = "10",
            ["fetch.error.backoff.ms"] = "100",
            ["queued.max.messages.kbytes"] = "16384",
        };

    private ConsumerBuilder<byte[]?, byte[]?> Consumer(Dictionary<string, string> config, Action? troubled = null) =>
        new ConsumerBuilder<byte[]?, byte[]?>(Config(config))
            .SetLogHandler((_, message) => OnLog(message))
            .SetErrorHandler(
                (_, error) =>
                {
                    troubled?.Invoke();
                    OnError(error);
                }
            );

    private Dictionary<string, string> Config(Dictionary<string, string> own) =>
        properties.Over(
            new(own)
            {
                ["bootstrap.servers"] = brokers,
                ["client.id"] = "regime-monitor",
                ["reconnect.backoff.max.ms"] = IsEmbedded ? "300" : "2000",
                ["socket.nagle.disable"] = "true",
                ["socket.keepalive.enable"] = "true",
            }
        );

    private T Build<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            throw new InputException($"Kafka refuses a property: {properties.Redact(error.Message)}");
        }
    }

    /// <summary>What matters also arrives as an error. The rest is shown to those who set librdkafka's <c>debug</c>.</summary>
    private void OnLog(LogMessage message)
    {
        if (properties["debug"] is not null && logger.IsEnabled(LogLevel.Information))
        {
            var text = properties.Redact(message.Message);
            LogDebugLine(logger, message.Facility, text);
        }
    }

    private void OnError(Error error)
    {
        // The cluster's own probe reports an outage once, rather than each client many times.
        if (
            error.Code is not (ErrorCode.Local_AllBrokersDown or ErrorCode.Local_Transport)
            && DateTime.UtcNow - lastLogged.GetValueOrDefault(error.Code) > RepeatAfter
        )
        {
            lastLogged[error.Code] = DateTime.UtcNow;
            LogClientError(logger, properties.Redact(error.Reason));
        }
    }

    [LoggerMessage(LogLevel.Information, "librdkafka {Facility}: {Text}")]
    private static partial void LogDebugLine(ILogger logger, string facility, string text);

    [LoggerMessage(LogLevel.Warning, "Kafka reports: {Reason}")]
    private static partial void LogClientError(ILogger logger, string reason);
}
