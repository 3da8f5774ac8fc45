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

    private const int MostFitThreads = 256;
    private const int DefaultMaxMetricSymbols = 2000;

    private static readonly TimeSpan DefaultMaxFuture = TimeSpan.FromMinutes(1);

    /// <summary>Half the cores, so that fits never take the processor from the states.</summary>
    private static readonly int DefaultFitThreads = Math.Max(1, Environment.ProcessorCount / 2);

    public static IReadOnlyList<string> AllStages { get; } = ["ingest", "filter", "recalibrate", "alerts", "web"];

    public required KafkaSettings Kafka { get; init; }

    /// <summary>The mapping of each feed, by its topic.</summary>
    public required IReadOnlyDictionary<string, FeedMapping> Feeds { get; init; }

    public required IReadOnlyList<string> Stages { get; init; }

    /// <summary>Where HTTP listens, or null if the user has left that to the command.</summary>
    public required IReadOnlyList<string>? Urls { get; init; }

    public required AccessSettings Access { get; init; }

    public required IReadOnlyList<Subscription> Subscriptions { get; init; }

    /// <summary>Where the settings came from, so that they can be read again.</summary>
    public required SettingsSource Source { get; init; }

    public required string? ParametersFile { get; init; }

    public required BySymbol<SymbolSettings> Symbols { get; init; }

    public required int FitThreads { get; init; }

    public required TimeSpan MaxFuture { get; init; }

    public required int MaxSymbolsPerPartition { get; init; }

    public required int MaxMetricSymbols { get; init; }

    /// <summary>Whether any symbol can have previews, so that their topic is needed.</summary>
    public bool HasPreviews => Symbols.All.Any(symbol => symbol.Filter.Previews is not null);

    public static MonitorSettings Read(SettingsSource source)
    {
        var root = source.Root;
        var feeds = FeedSettings.Read(root);
        var defaultMaxSymbols = new FilterSettings().MaxSymbolsPerPartition;
        var settings = new MonitorSettings
        {
            Kafka = ClusterSettings.Read(root, feeds.Keys),
            Feeds = feeds,
            Stages = ReadStages(root),
            Urls = ReadUrls(root),
            Access = new AccessSettings(root),
            Subscriptions = SubscriptionSettings.Read(root),
            Source = source,
            ParametersFile = root.FilePath("parameters"),
            Symbols = SymbolSettings.Read(root),
            FitThreads = root.Value("fitThreads", Integer(1, MostFitThreads)) ?? DefaultFitThreads,
            MaxFuture = root.Value("maxFuture", Duration) ?? DefaultMaxFuture,
            MaxSymbolsPerPartition = root.Value("maxSymbolsPerPartition", Integer(1)) ?? defaultMaxSymbols,
            MaxMetricSymbols = root.Value("maxMetricSymbols", Integer(0)) ?? DefaultMaxMetricSymbols,
        };
        source.RefuseUnknownInFile();
        return settings;
    }

    public bool Runs(string stage) => Stages.Contains(stage);

    private static IReadOnlyList<string> ReadStages(SettingsSection root) =>
        root.Choices("stages", AllStages) switch
        {
            null => AllStages,
            [] => throw root.Error("stages", "names no stage"),
            var stages => stages,
        };

    private static string[]? ReadUrls(SettingsSection root)
    {
        var entries = root.List("urls");
        if (entries is null)
        {
            return null;
        }

        // ASP.NET Core separates addresses with semicolons, so those are accepted beside commas.
        string[] urls = [.. entries.SelectMany(entry => entry.Split(';', StringSplitOptions.RemoveEmptyEntries))];
        if (urls is [] || !urls.All(HttpUrl().IsMatch))
        {
            throw root.Error("urls", $"must be like {DefaultUrl}");
        }

        return urls;
    }

    [GeneratedRegex(@"^http://(\[[0-9A-Fa-f:.]+\]|[\w.*+-]+):\d{1,5}/?\z")]
    private static partial Regex HttpUrl();
}
