using RegimeMonitor.Models.Backtesting;

namespace RegimeMonitor.Analysis.Backtests;

internal sealed record BacktestResult(WalkForward Walk, Track[] Tracks, Scorecard Scores)
{
    public DateTime From => Tracks[0].Returns[0].Time;

    public DateTime Through => Tracks[0].Returns[^1].Time;

    public string Summary =>
        $"{Walk.Data.Symbol}: {Tracks[0].Returns.Length} one-step forecasts from {From:yyyy-MM-dd} to {Through:yyyy-MM-dd}, "
        + $"refitted every {Walk.Every} returns on the last {Walk.Window}. Scores are of returns in percent.";
}
