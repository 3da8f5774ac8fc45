using MathNet.Numerics.LinearAlgebra;

namespace RegimeMonitor.Models.Inference;

/// <summary>The tests that need only one fit.</summary>
internal static class FitTests
{
    /// <summary>For autocorrelation up to <paramref name="lags"/>.</summary>
    public static TestResult LjungBox(double[] residuals, int lags)
    {
        var (count, mean) = (residuals.Length, residuals.Average());
        var centred = residuals.Map(residual => residual - mean);
        double Autocorrelation(int lag) => centred.AsSpan(lag).Dot(centred) / centred.Dot(centred);
        return TestResult.ChiSquared(
            count
                * (count + 2.0)
                * Enumerable.Range(1, lags).Sum(lag => Math.Pow(Autocorrelation(lag), 2) / (count - lag)),
            lags
        );
    }

    /// <summary>That every ρ is zero.</summary>
    public static TestResult? NoEndogeneity(ModelFit fit) =>
        Wald(fit, [.. Correlations(fit).Select(rho => new[] { (rho, 1.0) })]);

    /// <summary>That both regimes have one ρ.</summary>
    public static TestResult? ConstantEndogeneity(ModelFit fit) =>
        Correlations(fit) is [var low, var high]
            ? Wald(
                fit,
                [
                    [(low, 1), (high, -1)],
                ]
            )
            : null;

    /// <summary>Elements that share a coordinate are equal to the last bit, and count once.</summary>
    private static List<Estimate> Correlations(ModelFit fit) =>
        [
            .. fit
                .Estimates.Where(estimate => estimate.Name.Split('.')[^1].Split('[')[0] == "rho")
                .DistinctBy(estimate => estimate.Value),
        ];

    /// <summary>That each weighted sum is zero. There is no test where an estimate has no standard error.</summary>
    private static TestResult? Wald(ModelFit fit, (Estimate Estimate, double Weight)[][] sums)
    {
        if (
            sums is []
            || sums.Any(sum => sum.Any(term => fit.Covariance(term.Estimate.Name, term.Estimate.Name) is null))
        )
        {
            return null;
        }

        var values = CreateVector.Dense(sums.Map(sum => sum.Sum(term => term.Weight * term.Estimate.Value)));
        var covariance = CreateMatrix.Dense(sums.Length, sums.Length, (a, b) =>
            sums[a]
                .Sum(first =>
                    sums[b]
                        .Sum(second =>
                            first.Weight
                            * second.Weight
                            * fit.Covariance(first.Estimate.Name, second.Estimate.Name)!.Value
                        )
                )
        );
        return TestResult.ChiSquared(values * covariance.Solve(values), sums.Length);
    }
}
