using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>
/// How one symbol's ticks become returns, and what is forecast for them. Filter's checkpoints store it as JSON.
/// </summary>
internal sealed record FilterRules
{
    /// <summary>The tail probability of the VaR and the CTE.</summary>
    public double Level { get; init; } = TailRisk.DefaultLevel;

    /// <summary>Further tail probabilities.</summary>
    public double[] Levels { get; init; } = [];

    public bool UpperTail { get; init; }

    /// <summary>For each of these counts, the sum of that many coming returns is forecast.</summary>
    public int[] Horizons { get; init; } = [];

    /// <summary>The length of a bar. Without one, each tick gives a return.</summary>
    public Bar? Bar { get; init; }

    /// <summary>The exchange's time zone, by whose clock bars end.</summary>
    public string Zone { get; init; } = "UTC";

    /// <summary>Set if the symbol is a basket's name.</summary>
    public Basket? Basket { get; init; }

    /// <summary>How long a bar waits for late ticks after its end, and a basket's row after its first tick.</summary>
    public TimeSpan BarGrace { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>Set if the open bar is published too.</summary>
    public PreviewRules? Previews { get; init; }
}
