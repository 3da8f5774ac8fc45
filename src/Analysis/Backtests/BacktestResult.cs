using RegimeMonitor.Models.Backtesting;

namespace RegimeMonitor.Analysis.Backtests;

/// <summary>A finished backtest.</summary>
/// <param name="Walk">The series, and how it was walked through.</param>
/// <param name="Tracks">Each model's forecasts. All are of the same returns.</param>
/// <param name="Scores">How good those forecasts were.</param>
internal sealed record BacktestResult(WalkForward Walk, Track[] Tracks, Scorecard Scores)
{
    /// <inheritdoc cref="SeriesScores.Caveats"/>
    public string[] Caveats { get; init; } = [];

    public SeriesScores Brief =>
        new(
            Walk.Data.Symbol,
            From: Tracks[0].Returns[0].Time,
            Through: Tracks[0].Returns[^1].Time,
            Walk.Window,
            Walk.Every,
            Scores
        )
        {
            Caveats = Caveats,
        };
}
