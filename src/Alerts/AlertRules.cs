using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Alerts;

/// <summary>When a symbol's states raise alerts. Checkpoints store it as JSON.</summary>
internal sealed record AlertRules
{
    /// <summary>The probability of high volatility at which a calm symbol counts as volatile.</summary>
    public double EntryProbability { get; init; } = HighVolatility.UsualEntry;

    /// <summary>
    /// The probability at which it counts as calm again. It lies well below the entry, so that a probability that
    /// hovers raises one alert and not many.
    /// </summary>
    public double ExitProbability { get; init; } = HighVolatility.UsualExit;

    /// <summary>A negative return, which the forecast CTE should stay above.</summary>
    public double? CteLimit { get; init; }

    /// <summary>The longest silence during trading hours that is normal.</summary>
    public TimeSpan? Heartbeat { get; init; }

    public TradingHours Hours { get; init; } = new();
}
