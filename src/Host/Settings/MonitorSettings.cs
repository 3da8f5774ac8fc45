using System.Text.RegularExpressions;
using RegimeMonitor.Alerts.Deliveries;
using RegimeMonitor.Filter;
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
        var settings = new MonitorSettings
        {
            Kafka = ReadKafka(root),
            Stages = root.Choices("stages", AllStages) is var stages && stages is [] ? throw root.Error("stages", "names no stage") : stages ?? AllStages,
            Urls = ReadUrls(root),
            Access = new AccessSettings(root),
            Subscriptions = SubscriptionSettings.Read(root),
            Source = source,
            ParametersFile = root.FilePath("parameters"),
            Symbols = SymbolSettings.Read(root),

            // Half the cores, so that fits never take the processor from the states.
            FitThreads = root.Value("fitThreads", Integer(1, 256)) ?? Math.Max(1, Environment.ProcessorCount / 2),
            MaxFuture = root.Value("maxFuture", Duration) ?? TimeSpan.FromMinutes(1),
            MaxSymbolsPerPartition = root.Value("maxSymbolsPerPartition", Integer(1)) ?? new FilterSettings().MaxSymbolsPerPartition,
            MaxMetricSymbols = root.Value("maxMetricSymbols", Integer(0)) ?? 2000,
        };
        source.RefuseUnknownInFile();
        return settings;
    }

    private static KafkaSettings ReadKafka(SettingsSection root)
    {
        string Name(string key, string standard) => (root.Text(key) ?? standard) is var name && TopicName().IsMatch(name)
            ? name
            : throw root.Error(key, "must be up to 200 letters, digits, dots, dashes and underscores");

        var topics = new TopicNames(Name("prefix", TopicNames.DefaultPrefix), Name("inputTopic", TopicNames.DefaultInput));
        return new KafkaSettings
        {
            Brokers = root.List("brokers") is { } brokers ? brokers is [] ? throw root.Error("brokers", "is empty") : string.Join(',', brokers) : null,
            Topics = TopicNames.Own.Any(own => topics[own] == topics[Topic.Ticks]) ? throw root.Error("inputTopic", "is one of the monitor's own topics") : topics,
            Properties = new ClientProperties(root.Map("kafka")),
            Partitions = root.Value("partitions", Integer(1, 4096)) ?? new KafkaSettings().Partitions,
            Replication = root.Value("replication", Integer(1, 32)),
        };
    }

    private static string[]? ReadUrls(SettingsSection root)
    {
        var urls = root.List("urls")?.SelectMany(entry => entry.Split(';', StringSplitOptions.RemoveEmptyEntries)).ToArray();
        return urls is null || (urls.Length > 0 && Array.TrueForAll(urls, HttpUrl().IsMatch)) ? urls : throw root.Error("urls", $"must be like {DefaultUrl}");
    }

    [GeneratedRegex(@"^[A-Za-z0-9_-][A-Za-z0-9._-]{0,199}\z")]
    private static partial Regex TopicName();

    [GeneratedRegex(@"^http://(\[[0-9A-Fa-f:.]+\]|[\w.*+-]+):\d{1,5}/?\z")]
    private static partial Regex HttpUrl();
}
