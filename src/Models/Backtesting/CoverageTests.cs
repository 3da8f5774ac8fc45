using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using RegimeMonitor.Models.Inference;

namespace RegimeMonitor.Models.Backtesting;

/// <summary>Tests of one model's tail forecasts. A breach is a return that fell below its VaR.</summary>
internal static class CoverageTests
{
    /// <summary>Kupiec's test that breaches are as frequent as the level says.</summary>
    public static TestResult Frequency(bool[] breaches, double level)
    {
        var atOwnRate = BestLogLikelihood(breaches);
        var atLevel = LogLikelihood(breaches.Count(breach => breach), breaches.Length, level);
        return LikelihoodRatio(atOwnRate, atLevel);
    }

    /// <summary>Christoffersen's test that a breach makes the next one no more and no less likely.</summary>
    public static TestResult Independence(bool[] breaches)
    {
        var afterNoBreach = new List<bool>();
        var afterBreach = new List<bool>();
        for (var t = 1; t < breaches.Length; t++)
        {
            var group = breaches[t - 1] ? afterBreach : afterNoBreach;
            group.Add(breaches[t]);
        }

        var atTwoRates = BestLogLikelihood(afterNoBreach) + BestLogLikelihood(afterBreach);
        var atOneRate = BestLogLikelihood([.. afterNoBreach, .. afterBreach]);
        return LikelihoodRatio(atTwoRates, atOneRate);
    }

    /// <summary>Christoffersen's test of the frequency and the independence together.</summary>
    public static TestResult ConditionalCoverage(bool[] breaches, double level)
    {
        var statistic = Frequency(breaches, level).Statistic + Independence(breaches).Statistic;
        return TestResult.ChiSquared(statistic, degreesOfFreedom: 2);
    }

    /// <summary>
    /// McNeil and Frey's test that the returns beyond the VaR average out at the CTE, against their being worse.
    /// </summary>
    /// <param name="residuals">For each breach, the return less its CTE, over the forecast volatility.</param>
    /// <returns>Null unless there are two breaches that differ.</returns>
    public static StandardTest? Shortfall(double[] residuals)
    {
        var standardError = residuals.StandardDeviation() / Math.Sqrt(residuals.Length);
        var statistic = residuals.Mean() / standardError;
        if (!double.IsFinite(statistic))
        {
            return null;
        }

        var pValue = StudentT.CDF(location: 0, scale: 1, freedom: residuals.Length - 1, statistic);
        return new StandardTest(statistic, pValue);
    }

    /// <summary>Tests one restriction, from the log-likelihoods without it and with it.</summary>
    private static TestResult LikelihoodRatio(double free, double restricted) =>
        TestResult.ChiSquared(Math.Max(0, 2 * (free - restricted)), degreesOfFreedom: 1);

    /// <summary>Gives the log-likelihood of some breaches at the rate that they really had.</summary>
    private static double BestLogLikelihood(IReadOnlyList<bool> breaches)
    {
        var count = breaches.Count(breach => breach);
        return LogLikelihood(count, breaches.Count, chance: (double)count / breaches.Count);
    }

    /// <summary>Gives the log-likelihood of independent trials, with 0 · ln 0 taken as 0.</summary>
    private static double LogLikelihood(int breaches, int trials, double chance)
    {
        var others = trials - breaches;
        var ofBreaches = breaches == 0 ? 0 : breaches * Math.Log(chance);
        var ofOthers = others == 0 ? 0 : others * Math.Log(1 - chance);
        return ofBreaches + ofOthers;
    }
}
