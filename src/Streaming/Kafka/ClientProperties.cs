using RegimeMonitor.Analysis;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>The user's librdkafka properties. It knows which of them are secret, and which must not be set.</summary>
internal sealed class ClientProperties
{
    // librdkafka takes a topic's property with this prefix as well as without.
    private const string TopicPrefix = "topic.";

    // A property is secret if its name contains one of these.
    private static readonly string[] SecretWords =
    [
        "password",
        "secret",
        "passphrase",
        "jaas",
        "token",
        "key.pem",
        "oauthbearer.config",
    ];

    // The delivery guarantees depend on the monitor's own values for these.
    private static readonly string[] GuardedNames =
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

    /// <exception cref="InputException">One of the properties must not be set.</exception>
    public ClientProperties(Dictionary<string, string> values)
    {
        foreach (var name in values.Keys)
        {
            CheckMaySet(name);
        }

        this.values = values;
        secrets = [.. values.Where(IsSecret).Select(property => property.Value)];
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

    /// <summary>Takes the secrets out of a text from librdkafka, so that it is safe to show.</summary>
    public string Redact(string text)
    {
        foreach (var secret in secrets)
        {
            text = text.Replace(secret, "[redacted]", StringComparison.Ordinal);
        }

        return text;
    }

    private static void CheckMaySet(string name)
    {
        if (IsGuarded(name))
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

    private static bool IsGuarded(string name)
    {
        var bareName = name.StartsWith(TopicPrefix, StringComparison.Ordinal) ? name[TopicPrefix.Length..] : name;
        return GuardedNames.Contains(bareName) || name.StartsWith("dotnet.", StringComparison.Ordinal);
    }

    private static bool IsSecret(KeyValuePair<string, string> property) =>
        property.Value != "" && SecretWords.Any(property.Key.Contains);
}
