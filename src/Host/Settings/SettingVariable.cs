using System.Collections;
using System.Text.RegularExpressions;

namespace RegimeMonitor.Host.Settings;

/// <summary>An environment variable that stands for a setting, since its name begins with <c>REGIME_</c>.</summary>
internal sealed partial class SettingVariable(string name, string value)
{
    private const string Prefix = "REGIME_";
    private const string KafkaPrefix = "REGIME_KAFKA_";

    /// <summary>These variables steer the project's own tests, and are no settings.</summary>
    private const string TestPrefix = "REGIME_TEST_";

    public string Name => name;

    public string Value => value;

    /// <summary>Those of the environment, by the key of their setting. An empty variable counts as absent.</summary>
    public static Dictionary<string, SettingVariable> FindAll(IDictionary environment)
    {
        var variables = new Dictionary<string, SettingVariable>(StringComparer.OrdinalIgnoreCase);
        foreach (DictionaryEntry entry in environment)
        {
            if (entry is { Key: string name, Value: string { Length: > 0 } value } && IsSetting(name, value))
            {
                variables[KeyOf(name)] = new SettingVariable(name, value);
            }
        }

        return variables;
    }

    private static bool IsSetting(string name, string value)
    {
        var hasPrefix = name.StartsWith(Prefix, StringComparison.Ordinal);
        var isForTests = name.StartsWith(TestPrefix, StringComparison.Ordinal);
        return hasPrefix && !isForTests && !ServiceLink().IsMatch($"{name}={value}");
    }

    /// <summary>
    /// Kubernetes gives each pod the addresses of the services beside it. For one named regime-kafka, those are
    /// REGIME_KAFKA_SERVICE_HOST, REGIME_KAFKA_PORT=tcp://…, REGIME_KAFKA_PORT_9092_TCP_ADDR and the like.
    /// </summary>
    [GeneratedRegex(
        @"^\w+_(SERVICE_HOST=|SERVICE_PORT(_\w+)?=|PORT_\d+_(TCP|UDP|SCTP)(_\w+)?=|PORT=(tcp|udp|sctp)://)"
    )]
    private static partial Regex ServiceLink();

    /// <summary>
    /// REGIME_INPUT_TOPIC is <c>inputTopic</c>, REGIME_KAFKA_SASL_PASSWORD is the librdkafka property
    /// <c>sasl.password</c>, and REGIME_SUBSCRIPTIONS__MY_DESK__URL is the <c>url</c> of the subscription my-desk.
    /// </summary>
    private static string KeyOf(string name)
    {
        if (name.StartsWith(KafkaPrefix, StringComparison.Ordinal))
        {
            var property = name[KafkaPrefix.Length..].TrimStart('_').Replace('_', '.');
            return "kafka:" + property.ToLowerInvariant();
        }

        var levels = name[Prefix.Length..].Split("__");
        return string.Join(':', levels.Select(KeyAtLevel));
    }

    /// <summary>The second level is a name of the user's own, with dashes. The others name settings.</summary>
    private static string KeyAtLevel(string words, int level)
    {
        var separator = level == 1 ? "-" : "";
        return words.Replace("_", separator, StringComparison.Ordinal);
    }
}
