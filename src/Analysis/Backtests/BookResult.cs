using RegimeMonitor.Analysis.Reports;
using RegimeMonitor.Models.Backtesting;

namespace RegimeMonitor.Analysis.Backtests;

/// <summary>A series that could not be backtested, and why, as a sentence.</summary>
internal sealed record LeftOut(string Symbol, string Reason);

/// <summary>One model's tail forecasts at one level across a book: the mean loss, and the counts in all.</summary>
internal sealed record BookLevel(double Level, double Fz0, int VarBreaches, double ExpectedVarBreaches);

/// <summary>One model across a book. Each series has the same weight in a mean, however long it is.</summary>
/// <param name="Name">The model.</param>
/// <param name="LogScore">The mean log score, if it has one on every series.</param>
/// <param name="Levels">Its tail forecasts.</param>
/// <param name="Wins">In how many of the book's <see cref="BookResult.Contests"/> no model did better.</param>
/// <param name="Passes">On how many series it passes the tests of its breaches.</param>
internal sealed record BookScore(string Name, double? LogScore, BookLevel[] Levels, int Wins, int Passes);

/// <summary>A finished backtest of several series, which all have the same models and levels.</summary>
internal sealed record BookResult(SeriesScores[] Series, LeftOut[] LeftOut)
{
    public BookScore[] Models => [.. Enumerable.Range(0, Series[0].Scores.Models.Length).Select(ScoreOf)];

    /// <summary>The contests of all series together, apart from any in which no model has a score.</summary>
    public int Contests => LossesByContest.Count();

    /// <summary>For each contest, each model's mean loss, or null if it has none.</summary>
    private IEnumerable<double?[]> LossesByContest =>
        Series.SelectMany(series => LossesIn(series.Scores)).Where(losses => losses.Min() is not null);

    private static IEnumerable<double?[]> LossesIn(Scorecard scores) =>
        Contest.AllIn(scores).Select(contest => scores.Models.Select(contest.MeanLoss).ToArray());

    private static BookLevel Combine(LevelScore[] bySeries) =>
        new(
            bySeries[0].Level,
            bySeries.Average(score => score.Fz0),
            bySeries.Sum(score => score.VarBreaches),
            bySeries.Sum(score => score.ExpectedVarBreaches)
        );

    private BookScore ScoreOf(int model)
    {
        var bySeries = Array.ConvertAll(Series, series => series.Scores.Models[model]);
        var hasLogScore = Array.TrueForAll(bySeries, score => score.LogScore is not null);
        var levels = Enumerable.Range(0, bySeries[0].Levels.Length);
        return new BookScore(
            bySeries[0].Name,
            LogScore: hasLogScore ? bySeries.Average(score => score.LogScore) : null,
            Levels: [.. levels.Select(level => Combine(Array.ConvertAll(bySeries, score => score.Levels[level])))],
            Wins: LossesByContest.Count(losses => losses[model] == losses.Min()),
            Passes: bySeries.Count(Verdict.Passes)
        );
    }
}
