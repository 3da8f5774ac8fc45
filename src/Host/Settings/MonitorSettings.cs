using System.Text.RegularExpressions;
using RegimeMonitor.Alerts.Deliveries;
using RegimeMonitor.Filter;
using RegimeMonitor.Ingest;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;
using static RegimeMonitor.Host.Settings.ValueSyntax;

namespace RegimeMonitor.Host.Settings;

/// <summary>Every setting, validated. docs/configuration.md explains them.</summary>
internal sealed partial record MonitorSettings
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    public static IReadOnlyList<string> AllStages { get; } = ["ingest", "filter", "recalibrate", "alerts", "web"];

    public required KafkaSettings Kafka { get; init; }

    /// <summary>By topic.</summary>
    public required IReadOnlyDictionary<string, FeedMapping> Feeds { get; init; }

    public required IReadOnlyList<string> Stages { get; init; }

    public required IReadOnlyList<string>? Urls { get; init; }

    public required AccessSettings Access { get; init; }

    public required IReadOnlyList<Subscription> Subscriptions { get; init; }

    /// <summary>Where they came from, so that they can be read again.</summary>
    public required SettingsSource Source { get; init; }

    public required string? ParametersFile { get; init; }

    public required BySymbol<SymbolSettings> Symbols { get; init; }

    public required int FitThreads { get; init; }

    public required TimeSpan MaxFuture { get; init; }

    public required int MaxSymbolsPerPartition { get; init; }

    public required int MaxMetricSymbols { get; init; }

    public static MonitorSettings Read(SettingsSource source)
    {
        var root = source.Root;
        var feeds = FeedSettings.Read(root);
        var settings = new MonitorSettings
        {
            Kafka = ReadKafka(root, feeds.Keys),
            Feeds = feeds,
            Stages =
                root.Choices("stages", AllStages) is var stages && stages is []
                    ? throw root.Error("stages", "names no stage")
                    : stages ?? AllStages,
            Urls = ReadUrls(root),
            Access = new AccessSettings(root),
            Subscriptions = SubscriptionSettings.Read(root),
            Source = source,
            ParametersFile = root.FilePath("parameters"),
            Symbols = SymbolSettings.Read(root),

            // Half the cores, so that fits never take the processor from the states.
            FitThreads = root.Value("fitThreads", Integer(1, 256)) ?? Math.Max(1, Environment.ProcessorCount / 2),
            MaxFuture = root.Value("maxFuture", Duration) ?? TimeSpan.FromMinutes(1),
            MaxSymbolsPerPartition = root.Value("maxSymbolsPerPartition", Integer(1))
                ?? new FilterSettings().MaxSymbolsPerPartition,
            MaxMetricSymbols = root.Value("maxMetricSymbols", Integer(0)) ?? 2000,
        };
        source.RefuseUnknownInFile();
        return settings;
    }

    public static string TopicName(SettingsSection section, string key, string name) =>
        TopicSyntax().IsMatch(name)
            ? name
            : throw section.Error(key, "must be up to 200 letters, digits, dots, dashes and underscores");

    private static KafkaSettings ReadKafka(SettingsSection root, IEnumerable<string> feeds)
    {
        var named = root.List("inputTopic") is [_, ..] given ? given : [TopicNames.DefaultInput];
        string[] inputs = [.. named.Select(name => TopicName(root, "inputTopic", name)).Union(feeds)];
        var topics = new TopicNames(
            TopicName(root, "prefix", root.Text("prefix") ?? TopicNames.DefaultPrefix),
            inputs[0],
            inputs[1..]
        );
        return new KafkaSettings
        {
            Brokers = root.List("brokers") is { } brokers
                ? brokers is []
                    ? throw root.Error("brokers", "is empty")
                    : string.Join(',', brokers)
                : null,
            Topics = TopicNames.Own.Any(own => inputs.Contains(topics[own]))
                ? throw root.Error("inputTopic", "is one of the monitor's own topics")
                : topics,
            Properties = new ClientProperties(root.Map("kafka")),
            Partitions = root.Value("partitions", Integer(1, 4096)),
            Replication = root.Value("replication", Integer(1, 32)),
        };
    }

    private static string[]? ReadUrls(SettingsSection root)
    {
        var urls = root.List("urls")
            ?.SelectMany(entry => entry.Split(';', StringSplitOptions.RemoveEmptyEntries))
            .ToArray();
        return urls is null || (urls.Length > 0 && Array.TrueForAll(urls, HttpUrl().IsMatch))
            ? urls
            : throw root.Error("urls", $"must be like {DefaultUrl}");
    }

    [GeneratedRegex(@"^[A-Za-z0-9_-][A-Za-z0-9._-]{0,199}\z")]
    private static partial Regex TopicSyntax();

    [GeneratedRegex(@"^http://(\[[0-9A-Fa-f:.]+\]|[\w.*+-]+):\d{1,5}/?\z")]
    private static partial Regex HttpUrl();
}
