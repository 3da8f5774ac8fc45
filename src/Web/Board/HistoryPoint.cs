using System.Text.Json.Serialization;
using RegimeMonitor.Analysis.Forecasting;

namespace RegimeMonitor.Web.Board;

/// <summary>What the charts need of one state. A figure that is absent is stored as NaN, which takes half the memory.</summary>
internal readonly struct HistoryPoint(long sequence, DateTime time, double value, RegimeState? figures)
{
    private readonly double high = figures?.High ?? double.NaN;
    private readonly double latent = figures?.Latent ?? double.NaN;
    private readonly double threshold = figures?.Threshold ?? double.NaN;
    private readonly double valueAtRisk = figures?.Previous?.ValueAtRisk ?? double.NaN;
    private readonly double cte = figures?.Previous?.Cte ?? double.NaN;
    private readonly double lowToHigh = Switching(figures).Up;
    private readonly double highToLow = Switching(figures).Down;

    public long Sequence => sequence;

    public DateTime Time => time;

    public double Return => value;

    public double? High => Present(high);

    public double? Latent => Present(latent);

    public double? Threshold => Present(threshold);

    /// <summary>Of each regime, where there is no latent factor to show.</summary>
    public double[]? Probabilities { get; } = figures?.Latent is null ? figures?.Probabilities : null;

    /// <summary>The VaR that was forecast for this return.</summary>
    public double? ValueAtRisk => Present(valueAtRisk);

    /// <summary>The CTE that was forecast for this return.</summary>
    public double? Cte => Present(cte);

    public double? LowToHigh => Present(lowToHigh);

    public double? HighToLow => Present(highToLow);

    /// <summary>The figures were never published: they were worked out afterwards, with later parameters.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Hindsight { get; init; }

    /// <summary>Into and out of high volatility. All other regimes count as calm, weighted by their probabilities.</summary>
    private static (double Up, double Down) Switching(RegimeState? state) =>
        (state?.Transition, state?.HighRegime ?? 1) switch
        {
            ([[_, var up], [var down, _]], 1) => (up, down),
            ({ } rows, var high)
                when high >= 0
                    && high < rows.Length
                    && state!.Probabilities?.Length == rows.Length
                    && Array.TrueForAll(rows, row => row.Length == rows.Length) => (
                rows.Select((row, from) => from == high ? 0 : state.Probabilities[from] * row[high]).Sum()
                    / state.Probabilities.Where((_, from) => from != high).Sum(),
                1 - rows[high][high]
            ),
            _ => (double.NaN, double.NaN),
        };

    private static double? Present(double figure) => double.IsNaN(figure) ? null : figure;
}
