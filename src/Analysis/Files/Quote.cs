using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Analysis.Files;

/// <summary>A <see cref="Tick"/> without its symbol, small enough to hold millions of.</summary>
/// <param name="Time">In UTC, or of unspecified kind while it is still by the exchange's clock.</param>
/// <param name="Value">A price or a log return.</param>
/// <param name="IsPrice">Which of the two the value is.</param>
internal readonly record struct Quote(DateTime Time, double Value, bool IsPrice)
{
    /// <summary>The highest price of the row's stretch, adjusted like its close, or NaN if it is not known.</summary>
    public double High { get; init; } = double.NaN;

    /// <summary>The lowest price. It is known exactly when the highest is.</summary>
    public double Low { get; init; } = double.NaN;

    public bool History { get; init; }

    public bool Rebase { get; init; }

    public Tick ToTick(string symbol) =>
        new(symbol, Time)
        {
            Price = IsPrice ? Value : null,
            Return = IsPrice ? null : Value,
            High = double.IsNaN(High) ? null : High,
            Low = double.IsNaN(Low) ? null : Low,
            History = History,
            Rebase = Rebase,
        };
}
