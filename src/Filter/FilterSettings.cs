using System.Text.Json;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter;

/// <summary>All that Filter's output depends on, beside the journal. Checkpoints store it as JSON.</summary>
internal sealed record FilterSettings
{
    public BySymbol<FilterRules> Symbols { get; init; } = new FilterRules();

    /// <summary>By partition, so that the decision does not depend on which instance holds what.</summary>
    public int MaxSymbolsPerPartition { get; init; } = 10_000;

    /// <summary>For symbols that have none yet.</summary>
    public FitDocument? Parameters { get; init; }

    public static FilterSettings FromJson(string json) =>
        JsonSerializer.Deserialize<FilterSettings>(json, JsonSerializerOptions.Web)!;

    public string ToJson() => JsonSerializer.Serialize(this, JsonSerializerOptions.Web);
}
