using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Forecasting;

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
