using System.Text.Json;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter;

/// <summary>All that Filter's output depends on, beside the journal. Checkpoints store it as JSON.</summary>
internal sealed record FilterSettings
{
    public BySymbol<FilterRules> Symbols { get; init; } = new FilterRules();

    /// <summary>The limit is for each partition, so that it does not matter which instance holds which.</summary>
    public int MaxSymbolsPerPartition { get; init; } = 10_000;

    /// <summary>The parameters that a symbol starts with, until it is fitted or is given its own.</summary>
    public FitDocument? Parameters { get; init; }

    public static FilterSettings FromJson(string json) =>
        JsonSerializer.Deserialize<FilterSettings>(json, JsonSerializerOptions.Web)!;

    /// <summary>The settings of a checkpoint, as the release that wrote it meant them.</summary>
    public static FilterSettings Of(Snapshot snapshot)
    {
        var stored = FromJson(snapshot.Settings);
        return snapshot.Format == 1
            ? stored with
            {
                Symbols = stored.Symbols.Select(rules => rules.AsFirstReleased()),
            }
            : stored;
    }

    public string ToJson() => JsonSerializer.Serialize(this, JsonSerializerOptions.Web);
}
