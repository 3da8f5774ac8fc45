using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Backtests;

/// <summary>What the user wants a backtest to do.</summary>
internal sealed record BacktestRequest
{
    /// <summary>The names of the families and the baselines to compare.</summary>
    public required string[] Models { get; init; }

    /// <summary>The options of the families. A baseline heeds only whether a profile is wanted.</summary>
    public required FitOptions Options { get; init; }

    /// <summary>The date of the first forecast, or null to begin as soon as there is a full window.</summary>
    public required DateOnly? Start { get; init; }

    /// <summary>How many returns each fit sees.</summary>
    public required int Window { get; init; }

    /// <summary>How many returns there are between two fits.</summary>
    public required int RefitEvery { get; init; }

    /// <summary>The tail probabilities that are scored.</summary>
    public required double[] Levels { get; init; }

    /// <summary>Whether to forecast the further levels that the report's calibration chart needs.</summary>
    public required bool IsForReport { get; init; }
}
