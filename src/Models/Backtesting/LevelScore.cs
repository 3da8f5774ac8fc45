using RegimeMonitor.Models.Inference;

namespace RegimeMonitor.Models.Backtesting;

/// <summary>The scores of one model's tail forecasts at one level. docs/backtests.md explains each figure.</summary>
internal sealed record LevelScore(
    double Level,
    int VarBreaches,
    int CteBreaches,
    double ExpectedVarBreaches,
    double Fz0,
    TestResult Kupiec,
    TestResult Independence,
    TestResult Christoffersen,
    StandardTest? ExpectedShortfall,
    TrafficLight Basel,
    TrafficLight BaselWorst
)
{
    /// <param name="returns">The returns and their forecasts, oldest first.</param>
    /// <param name="index">Where each return's <see cref="ScoredReturn.Risks"/> hold this level.</param>
    /// <param name="level">The tail probability.</param>
    public static LevelScore Of(ScoredReturn[] returns, int index, double level)
    {
        var breaches = returns.Map(scored => scored.BreachesVar(index));
        var beyondVar = Array.FindAll(returns, scored => scored.BreachesVar(index));
        var breachesByYear = TrafficLight.Rolling(breaches);
        var year = Math.Min(TrafficLight.Year, returns.Length);
        return new LevelScore(
            level,
            VarBreaches: beyondVar.Length,
            CteBreaches: returns.Count(scored => scored.BreachesCte(index)),
            ExpectedVarBreaches: level * returns.Length,
            Fz0: returns.Average(scored => scored.Fz0(index, level)),
            Kupiec: CoverageTests.Frequency(breaches, level),
            Independence: CoverageTests.Independence(breaches),
            Christoffersen: CoverageTests.ConditionalCoverage(breaches, level),
            ExpectedShortfall: CoverageTests.Shortfall(beyondVar.Map(scored => scored.CteResidual(index))),
            Basel: TrafficLight.Of(year, breachesByYear[^1], level),
            BaselWorst: TrafficLight.Of(year, breachesByYear.Max(), level)
        );
    }
}
