using System.Text.RegularExpressions;
using RegimeMonitor.Streaming.Kafka;
using static RegimeMonitor.Host.Settings.ValueSyntax;

namespace RegimeMonitor.Host.Settings;

/// <summary>Reads the settings that say which Kafka cluster to use, and which topics on it.</summary>
internal static partial class ClusterSettings
{
    public const int MostPartitions = 4096;
    public const string TopicNameRule = "must be up to 200 letters, digits, dots, dashes and underscores";

    private const int MostReplicas = 32;

    /// <param name="root">The settings to read.</param>
    /// <param name="feedTopics">The topics of the feeds, which are inputs too.</param>
    public static KafkaSettings Read(SettingsSection root, IEnumerable<string> feedTopics)
    {
        string[] inputs = [.. ReadInputTopics(root).Union(feedTopics)];
        var topics = new TopicNames(ReadPrefix(root), inputs[0], inputs[1..]);
        var brokers = ReadBrokers(root);
        if (TopicNames.Own.Any(own => inputs.Contains(topics[own])))
        {
            throw root.Error("inputTopic", "is one of the monitor's own topics");
        }

        return new KafkaSettings
        {
            Brokers = brokers,
            Topics = topics,
            Properties = new ClientProperties(root.Map("kafka")),
            Partitions = root.Value("partitions", Integer(1, MostPartitions)),
            Replication = root.Value("replication", Integer(1, MostReplicas)),
        };
    }

    public static bool IsTopicName(string name) => TopicName().IsMatch(name);

    /// <summary>Refuses a name that no topic can have, and blames the setting with the given key.</summary>
    public static void CheckTopicName(SettingsSection section, string key, string name)
    {
        if (!IsTopicName(name))
        {
            throw section.Error(key, TopicNameRule);
        }
    }

    private static string[] ReadInputTopics(SettingsSection root)
    {
        var names = root.List("inputTopic");
        if (names is null or [])
        {
            return [TopicNames.DefaultInput];
        }

        foreach (var name in names)
        {
            CheckTopicName(root, "inputTopic", name);
        }

        return names;
    }

    private static string ReadPrefix(SettingsSection root)
    {
        var prefix = root.Text("prefix") ?? TopicNames.DefaultPrefix;
        CheckTopicName(root, "prefix", prefix);
        return prefix;
    }

    private static string? ReadBrokers(SettingsSection root) =>
        root.List("brokers") switch
        {
            null => null,
            [] => throw root.Error("brokers", "is empty"),
            var brokers => string.Join(',', brokers),
        };

    [GeneratedRegex(@"^[A-Za-z0-9_-][A-Za-z0-9._-]{0,199}\z")]
    private static partial Regex TopicName();
}
