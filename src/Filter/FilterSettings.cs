using System.Text.Json;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Messages;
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

/// <summary>Those that a symbol pattern can override.</summary>
internal sealed record FilterRules
{
    public double Level { get; init; } = TailRisk.DefaultLevel;

    /// <summary>Further tail probabilities.</summary>
    public double[] Levels { get; init; } = [];

    public bool UpperTail { get; init; }

    /// <summary>In returns.</summary>
    public int[] Horizons { get; init; } = [];

    public Bar? Bar { get; init; }

    public string Zone { get; init; } = "UTC";

    /// <summary>Set if the symbol is a basket's name.</summary>
    public Basket? Basket { get; init; }

    /// <summary>How long a bar waits for late ticks after its end, and a basket's row after its first tick.</summary>
    public TimeSpan BarGrace { get; init; } = TimeSpan.FromSeconds(5);
}
