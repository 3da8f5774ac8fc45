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

    /// <summary>The tick that it was read from, if that has members which a quote has no room for.</summary>
    public Tick? Original { get; init; }

    /// <summary>Whether the stream would take this for the same tick. The high and the low play no part.</summary>
    public bool Repeats(Quote last) => History == last.History && ToTick("").Repeats(last.ToTick(""));

    public Tick ToTick(string symbol)
    {
        if (Original is not null)
        {
            return Original with { Symbol = symbol, Time = Time, TimeIsImplied = false };
        }

        return new Tick(symbol, Time)
        {
            Price = IsPrice ? Value : null,
            Return = IsPrice ? null : Value,
            High = double.IsNaN(High) ? null : High,
            Low = double.IsNaN(Low) ? null : Low,
            History = History,
            Rebase = Rebase,
        };
    }
}
