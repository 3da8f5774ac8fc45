using MathNet.Numerics;

namespace RegimeMonitor.Models.Inference;

/// <summary>A statistic, and how unusual it is under its null hypothesis.</summary>
/// <param name="Statistic">Its value.</param>
/// <param name="DegreesOfFreedom">The number of restrictions.</param>
/// <param name="PValue">Absent where the statistic has no known distribution.</param>
internal sealed record TestResult(double Statistic, int DegreesOfFreedom, double? PValue)
{
    internal static TestResult ChiSquared(double statistic, int degreesOfFreedom) =>
        new(
            statistic,
            degreesOfFreedom,
            statistic <= 0 ? 1 : SpecialFunctions.GammaUpperRegularized(degreesOfFreedom / 2.0, statistic / 2)
        );
}
