using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Alerts;

/// <summary>When a symbol's states raise alerts. Checkpoints store it as JSON.</summary>
internal sealed record AlertRules
{
    public double EntryProbability { get; init; } = HighVolatility.UsualEntry;

    /// <summary>Well below the entry, so that a probability that hovers raises one alert and not many.</summary>
    public double ExitProbability { get; init; } = HighVolatility.UsualExit;

    /// <summary>A negative return, which the forecast CTE should stay above.</summary>
    public double? CteLimit { get; init; }

    /// <summary>The longest silence during trading hours that is normal.</summary>
    public TimeSpan? Heartbeat { get; init; }

    public TradingHours Hours { get; init; } = new();
}
