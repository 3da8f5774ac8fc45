using RegimeMonitor.Analysis;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>The user's librdkafka properties. It knows which of them are secret, and which must not be set.</summary>
internal sealed class ClientProperties
{
    private static readonly string[] SecretNames =
    [
        "password",
        "secret",
        "passphrase",
        "jaas",
        "token",
        "key.pem",
        "oauthbearer.config",
    ];

    private static readonly string[] Guarded =
    [
        "enable.idempotence",
        "acks",
        "request.required.acks",
        "enable.gapless.guarantee",
        "message.timeout.ms",
        "delivery.timeout.ms",
        "retries",
        "message.send.max.retries",
        "partitioner",
        "transactional.id",
        "delivery.report.only.error",
        "group.id",
        "enable.auto.commit",
        "auto.commit.enable",
        "enable.auto.offset.store",
        "auto.offset.reset",
        "enable.partition.eof",
    ];

    private readonly Dictionary<string, string> values;
    private readonly string[] secrets;

    public ClientProperties(Dictionary<string, string> values)
    {
        foreach (var name in values.Keys)
        {
            // librdkafka takes a topic's property with this prefix too.
            if (
                Guarded.Contains(name.StartsWith("topic.", StringComparison.Ordinal) ? name["topic.".Length..] : name)
                || name.StartsWith("dotnet.", StringComparison.Ordinal)
            )
            {
                throw new InputException(
                    $"The Kafka property '{name}' cannot be set: the delivery guarantees depend on the monitor's own value."
                );
            }

            if (name is "bootstrap.servers" or "metadata.broker.list")
            {
                throw new InputException($"The Kafka property '{name}' cannot be set. Pass --brokers.");
            }
        }

        this.values = values;
        secrets =
        [
            .. values
                .Where(entry => entry.Value != "" && SecretNames.Any(entry.Key.Contains))
                .Select(entry => entry.Value),
        ];
    }

    public string? this[string name] => values.GetValueOrDefault(name);

    /// <summary>The user's properties laid over the monitor's.</summary>
    public Dictionary<string, string> Over(Dictionary<string, string> defaults)
    {
        var merged = new Dictionary<string, string>(defaults);
        foreach (var (name, value) in values)
        {
            merged[name] = value;
        }

        return merged;
    }

    /// <summary>librdkafka's own text, made safe to show.</summary>
    public string Redact(string text) =>
        secrets.Aggregate(text, (safe, secret) => safe.Replace(secret, "[redacted]", StringComparison.Ordinal));
}
