using System.Text.Json.Serialization;
using RegimeMonitor.Analysis.Forecasting;

namespace RegimeMonitor.Web.Board;

// The API's OpenAPI document publishes the documentation comments of this type and of its properties.

/// <summary>
/// What the charts need of one state. A figure that is absent is stored as NaN, which takes half the memory.
/// </summary>
internal readonly struct HistoryPoint(long sequence, DateTime time, double logReturn, RegimeState? figures)
{
    private readonly double high = figures?.High ?? double.NaN;
    private readonly double latent = figures?.Latent ?? double.NaN;
    private readonly double threshold = figures?.Threshold ?? double.NaN;
    private readonly double valueAtRisk = figures?.Previous?.ValueAtRisk ?? double.NaN;
    private readonly double cte = figures?.Previous?.Cte ?? double.NaN;
    private readonly double netReturn = figures?.NetReturn ?? double.NaN;
    private readonly SwitchingChances switching = SwitchingChances.Of(figures);

    public long Sequence => sequence;

    public DateTime Time => time;

    public double Return => logReturn;

    public double? High => NullIfNaN(high);

    public double? Latent => NullIfNaN(latent);

    public double? Threshold => NullIfNaN(threshold);

    /// <summary>Each regime's probability. It is given only for a model that has no latent factor.</summary>
    public double[]? Probabilities { get; } = figures?.Latent is null ? figures?.Probabilities : null;

    /// <summary>The VaR that was forecast for this return.</summary>
    public double? ValueAtRisk => NullIfNaN(valueAtRisk);

    /// <summary>The CTE that was forecast for this return.</summary>
    public double? Cte => NullIfNaN(cte);

    public double? LowToHigh => NullIfNaN(switching.LowToHigh);

    public double? HighToLow => NullIfNaN(switching.HighToLow);

    /// <summary>The return is so large that it may be a wrong price or a split.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Suspect { get; } = figures?.Suspect ?? false;

    /// <summary>The return took back the suspect one before it. The figures treat the two as one return.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Healed { get; } = figures?.Healed ?? false;

    /// <summary>In a healed point, this is the sum of the two returns.</summary>
    public double? NetReturn => NullIfNaN(netReturn);

    /// <summary>The figures were never published: they were worked out afterwards, with later parameters.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Hindsight { get; init; }

    private static double? NullIfNaN(double figure) => double.IsNaN(figure) ? null : figure;
}
