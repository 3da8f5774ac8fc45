namespace RegimeMonitor.Models.Backtesting;

/// <summary>
/// One model's scores, each a mean over its forecasts. docs/backtests.md explains them. There is no log score if the
/// returns have no <see cref="ScoredReturn.LogDensity"/>.
/// </summary>
internal sealed record ModelScore(
    string Name,
    int Forecasts,
    double? LogScore,
    double Qlike,
    double Mspe,
    LevelScore[] Levels,
    int Fits,
    int RefusedFits
)
{
    public static ModelScore Of(Track track, double[] levels)
    {
        var returns = track.Returns;
        return new ModelScore(
            track.Name,
            Forecasts: returns.Length,
            LogScore: returns.Average(scored => scored.LogDensity),
            Qlike: returns.Average(scored => scored.Qlike),
            Mspe: returns.Average(scored => scored.SquaredError),
            Levels: Arrays.Of(levels.Length, index => LevelScore.Of(returns, index, levels[index])),
            track.Fits,
            track.RefusedFits
        );
    }
}
