using RegimeMonitor.Models;
using RegimeMonitor.Models.Backtesting;

namespace RegimeMonitor.Analysis.Backtests;

/// <summary>The result of one series' backtest, without the forecasts, which a large book has no room for.</summary>
/// <param name="Symbol">The series.</param>
/// <param name="From">The time of the first return that was forecast.</param>
/// <param name="Through">The time of the last.</param>
/// <param name="Window">How many returns each fit saw.</param>
/// <param name="RefitEvery">How many returns lay between two fits.</param>
/// <param name="Scores">How good the forecasts were.</param>
internal sealed record SeriesScores(
    string Symbol,
    DateTime From,
    DateTime Through,
    int Window,
    int RefitEvery,
    Scorecard Scores
)
{
    /// <summary>What a reader of the scores must know of the series.</summary>
    public string[] Caveats { get; init; } = [];

    public string Summary
    {
        get
        {
            var forecasts = Plural.Of(Scores.Models[0].Forecasts, "one-step forecast");
            var interval = Plural.Of(RefitEvery, "return");
            return $"{Symbol}: {forecasts} from {From:yyyy-MM-dd} to {Through:yyyy-MM-dd}, "
                + $"refitted every {interval} on the last {Window}. Scores are of returns in percent.";
        }
    }
}
