using MathNet.Numerics.LinearAlgebra;

namespace RegimeMonitor.Models.Inference;

/// <summary>The statistical tests that need only one fit.</summary>
internal static class FitTests
{
    /// <summary>
    /// Ljung and Box's test that the residuals have no autocorrelation r up to so many lags:
    /// Q = n(n + 2) · Σ r(k)² / (n − k).
    /// </summary>
    public static TestResult LjungBox(double[] residuals, int lags)
    {
        var count = residuals.Length;
        var mean = residuals.Average();
        var centred = residuals.Map(residual => residual - mean);
        var sumOfSquares = centred.Dot(centred);

        var sum = 0.0;
        for (var lag = 1; lag <= lags; lag++)
        {
            var autocorrelation = centred.AsSpan(lag).Dot(centred) / sumOfSquares;
            sum += Math.Pow(autocorrelation, 2) / (count - lag);
        }

        return TestResult.ChiSquared(count * (count + 2.0) * sum, lags);
    }

    /// <summary>Wald's test that every ρ is zero. There is no test unless each has a standard error.</summary>
    public static TestResult? NoEndogeneity(ModelFit fit)
    {
        var restrictions = Correlations(fit).Map<Estimate, Term[]>(rho => [new Term(rho, Weight: 1)]);
        return Wald(fit, restrictions);
    }

    /// <summary>Wald's test that both regimes have one ρ. There is no test unless each has a standard error.</summary>
    public static TestResult? ConstantEndogeneity(ModelFit fit)
    {
        if (Correlations(fit) is not [var low, var high])
        {
            return null;
        }

        Term[] difference = [new Term(low, Weight: 1), new Term(high, Weight: -1)];
        return Wald(fit, [difference]);
    }

    /// <summary>The estimates of ρ. Those that share a coordinate are equal to the last bit, and count once.</summary>
    public static Estimate[] Correlations(ModelFit fit)
    {
        var correlations = fit.Estimates.Where(estimate => JsonNumbers.ParameterOf(estimate.Name) == "rho");
        return [.. correlations.DistinctBy(estimate => estimate.Value)];
    }

    /// <summary>
    /// Tests that each restriction's terms add up to zero. If the sums are v and their covariance is C, the statistic
    /// is vᵀC⁻¹v.
    /// </summary>
    private static TestResult? Wald(ModelFit fit, Term[][] restrictions)
    {
        var names = restrictions.SelectMany(terms => terms).Select(term => term.Estimate.Name);
        if (restrictions is [] || names.Any(name => fit.Covariance(name, name) is null))
        {
            return null;
        }

        var count = restrictions.Length;
        var sums = CreateVector.Dense(count, i => restrictions[i].Sum(term => term.Weight * term.Estimate.Value));
        var covariance = CreateMatrix.Dense(count, count, (i, j) => Covariance(fit, restrictions[i], restrictions[j]));
        return TestResult.ChiSquared(sums * covariance.Solve(sums), count);
    }

    /// <summary>The covariance of two weighted sums, whose estimates all have standard errors.</summary>
    private static double Covariance(ModelFit fit, Term[] firstSum, Term[] secondSum)
    {
        double Between(Term first, Term second) =>
            first.Weight * second.Weight * fit.Covariance(first.Estimate.Name, second.Estimate.Name)!.Value;

        return firstSum.Sum(first => secondSum.Sum(second => Between(first, second)));
    }

    private sealed record Term(Estimate Estimate, double Weight);
}
