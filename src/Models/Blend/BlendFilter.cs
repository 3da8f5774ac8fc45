using RegimeMonitor.Models.Baselines;
using RegimeMonitor.Models.Graded;

namespace RegimeMonitor.Models.Blend;

/// <summary>
/// Averages the densities, the variances, the VaRs and the CTEs of its two parts. All figures about regimes are the
/// graded part's.
/// </summary>
internal sealed class BlendFilter(GradedFilter graded, GjrFilter gjr) : WrappingFilter(graded)
{
    /// <summary>The root of the mean of the two variances.</summary>
    public override double NextVolatility => double.Hypot(Graded.NextVolatility, gjr.NextVolatility) / Math.Sqrt(2);

    private RegimeFilter Graded => Inner;

    public override double[] Save() => [.. gjr.Save(), .. Graded.Save()];

    internal override HorizonForecast ForecastSum(double[] sizes)
    {
        var byGraded = Graded.ForecastSum(sizes);
        var byGjr = gjr.ForecastSum(sizes);
        TailRisk AverageRisk(double level, Tail tail) =>
            Average(byGraded.ForecastTailRisk(level, tail), byGjr.ForecastTailRisk(level, tail));

        return new HorizonForecast(byGraded.HighProbability, AverageRisk);
    }

    private protected override double Step(in Observation observation) =>
        LogOfAverage(Graded.Update(observation), gjr.Update(observation));

    private protected override TailRisk RiskAt(double level, Tail tail) =>
        Average(Graded.ForecastTailRisk(level, tail), gjr.ForecastTailRisk(level, tail));

    private protected override void Load(ref SavedNumbers saved)
    {
        // The GJR part saves only its variance, and the rest is the graded part's.
        gjr.Restore(saved.Next(count: 1));
        Graded.Restore(saved.Next(saved.Remaining));
    }

    /// <summary>Averages two densities in logs. It works from the larger, since both can underflow.</summary>
    private static double LogOfAverage(double oneLog, double otherLog)
    {
        var smallerOverLarger = Math.Exp(-Math.Abs(oneLog - otherLog));
        return Math.Max(oneLog, otherLog) + Math.Log((1 + smallerOverLarger) / 2);
    }

    private static TailRisk Average(TailRisk one, TailRisk other)
    {
        var valueAtRisk = (one.ValueAtRisk + other.ValueAtRisk) / 2;
        var cte = (one.ConditionalTailExpectation + other.ConditionalTailExpectation) / 2;
        return new TailRisk(valueAtRisk, cte);
    }
}
