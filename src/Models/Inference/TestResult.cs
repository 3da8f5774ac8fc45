using MathNet.Numerics;

namespace RegimeMonitor.Models.Inference;

/// <summary>A test's statistic, and how unusual it is under the null hypothesis.</summary>
/// <param name="Statistic">The statistic's value.</param>
/// <param name="DegreesOfFreedom">The number of restrictions that the null hypothesis makes.</param>
/// <param name="PValue">The chance of a statistic this large, or null where its distribution is not known.</param>
internal sealed record TestResult(double Statistic, int DegreesOfFreedom, double? PValue)
{
    /// <summary>The result for a statistic that has a χ² distribution under the null hypothesis.</summary>
    internal static TestResult ChiSquared(double statistic, int degreesOfFreedom)
    {
        var pValue = statistic <= 0 ? 1 : SpecialFunctions.GammaUpperRegularized(degreesOfFreedom / 2.0, statistic / 2);
        return new TestResult(statistic, degreesOfFreedom, pValue);
    }
}
