using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using RegimeMonitor.Models.Inference;

namespace RegimeMonitor.Models.Backtesting;

/// <summary>A statistic that is standard normal, or nearly so, under its null hypothesis.</summary>
internal sealed record StandardTest(double Statistic, double PValue);

/// <summary>Tests of one model's tail forecasts.</summary>
internal static class CoverageTests
{
    /// <summary>Kupiec's: that breaches are as frequent as the level says.</summary>
    public static TestResult Frequency(bool[] breaches, double level)
    {
        var count = breaches.Count(breach => breach);
        return TestResult.ChiSquared(
            Math.Max(0, 2 * (Best(count, breaches.Length) - LogLikelihood(count, breaches.Length, level))),
            1
        );
    }

    /// <summary>Christoffersen's: that a breach makes the next no more and no less likely.</summary>
    public static TestResult Independence(bool[] breaches)
    {
        var next = breaches.Zip(breaches.Skip(1)).ToLookup(pair => pair.First, pair => pair.Second);
        double BestOf(IEnumerable<bool> some) => Best(some.Count(breach => breach), some.Count());
        return TestResult.ChiSquared(
            Math.Max(0, 2 * (BestOf(next[false]) + BestOf(next[true]) - BestOf(breaches.Skip(1)))),
            1
        );
    }

    /// <summary>Christoffersen's test of both together.</summary>
    public static TestResult ConditionalCoverage(bool[] breaches, double level) =>
        TestResult.ChiSquared(Frequency(breaches, level).Statistic + Independence(breaches).Statistic, 2);

    /// <summary>McNeil and Frey's: that the returns beyond the VaR average out at the CTE, against their being worse. It needs two breaches.</summary>
    /// <param name="residuals">For each breach, the return less its CTE, over the forecast volatility.</param>
    public static StandardTest? Shortfall(double[] residuals) =>
        residuals.Mean() / (residuals.StandardDeviation() / Math.Sqrt(residuals.Length)) is var statistic
        && double.IsFinite(statistic)
            ? new(statistic, StudentT.CDF(0, 1, residuals.Length - 1, statistic))
            : null;

    private static double Best(int count, int trials) => LogLikelihood(count, trials, (double)count / trials);

    private static double LogLikelihood(int count, int trials, double chance) =>
        (count == 0 ? 0 : count * Math.Log(chance)) + (count == trials ? 0 : (trials - count) * Math.Log(1 - chance));
}
