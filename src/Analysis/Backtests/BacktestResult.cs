using RegimeMonitor.Models;
using RegimeMonitor.Models.Backtesting;

namespace RegimeMonitor.Analysis.Backtests;

/// <summary>A finished backtest.</summary>
/// <param name="Walk">The series, and how it was walked through.</param>
/// <param name="Tracks">Each model's forecasts. All are of the same returns.</param>
/// <param name="Scores">How good those forecasts were.</param>
internal sealed record BacktestResult(WalkForward Walk, Track[] Tracks, Scorecard Scores)
{
    /// <summary>The time of the first return that was forecast.</summary>
    public DateTime From => Tracks[0].Returns[0].Time;

    /// <summary>The time of the last return that was forecast.</summary>
    public DateTime Through => Tracks[0].Returns[^1].Time;

    public string Summary
    {
        get
        {
            var forecasts = Plural.Of(Tracks[0].Returns.Length, "one-step forecast");
            var interval = Plural.Of(Walk.Every, "return");
            return $"{Walk.Data.Symbol}: {forecasts} from {From:yyyy-MM-dd} to {Through:yyyy-MM-dd}, "
                + $"refitted every {interval} on the last {Walk.Window}. Scores are of returns in percent.";
        }
    }
}
