using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using RegimeMonitor.Models;

namespace RegimeMonitor.Benchmarks.Simulations;

/// <summary>A simpler and a richer model, both fitted to many samples of a true one. Sample i has seed i.</summary>
internal sealed class Study
{
    private const int Replications = 300;

    // The tests are at the 5% level.
    private const double CriticalQuantile = 0.95;

    // An estimate of ρ that is as large as this has run into its bound.
    private const double RhoAtBound = 0.989;

    private readonly Replication[] replications;

    private Study(Replication[] replications) => this.replications = replications;

    /// <summary>The truth is one of each fit's starts, as in the papers.</summary>
    public static Study Run(RegimeModel truth, int length, FitOptions simpler, FitOptions richer)
    {
        var seeds = ParallelEnumerable.Range(1, Replications).AsOrdered();
        return new Study([.. seeds.Select(Replicate)]);

        Replication Replicate(int seed)
        {
            double[] sample = [.. truth.Simulate(seed).Take(length).Select(draw => draw.Value)];
            var simplerFit = ModelFamilies.Fit(sample, simpler with { Diagnose = false }, truth);
            var richerFit = ModelFamilies.Fit(sample, richer with { Diagnose = false }, truth);
            return new Replication(simplerFit, richerFit);
        }
    }

    /// <summary>The simpler model's average estimate of a parameter in each regime, as text.</summary>
    public string SimplerAverage(string parameter) =>
        Summarise(parameter, replication => replication.Simpler, Statistics.Mean);

    /// <summary>The richer model's average estimate of a parameter in each regime, as text.</summary>
    public string RicherAverage(string parameter) =>
        Summarise(parameter, replication => replication.Richer, Statistics.Mean);

    /// <summary>How far the richer model's estimates of a parameter lie from zero, as text.</summary>
    public string RicherRootMeanSquare(string parameter) =>
        Summarise(parameter, replication => replication.Richer, Statistics.RootMeanSquare);

    /// <summary>The share of samples in which the likelihood-ratio test rejects the simpler model.</summary>
    public double Rejections(int restrictions) => ShareAbove(CriticalValue(restrictions), replications);

    /// <summary>The share of rejections among the samples in which no ρ is at its bound.</summary>
    public double InteriorRejections(int restrictions) =>
        ShareAbove(CriticalValue(restrictions), replications.Where(IsInterior));

    /// <summary>The share of rejections at a critical value taken from a study where the simpler model holds.</summary>
    public double PowerAgainst(Study underNull)
    {
        var ratios = underNull.replications.Select(replication => replication.LikelihoodRatio);
        return ShareAbove(ratios.Quantile(CriticalQuantile), replications);
    }

    private static double CriticalValue(int restrictions) => ChiSquared.InvCDF(restrictions, CriticalQuantile);

    private static double ShareAbove(double critical, IEnumerable<Replication> among) =>
        among.Average(replication => replication.LikelihoodRatio > critical ? 1 : 0);

    private static bool IsInterior(Replication replication) =>
        Array.TrueForAll(Estimates(replication.Richer, "rho"), rho => Math.Abs(rho) < RhoAtBound);

    private static double[] Estimates(ModelFit fit, string parameter) =>
        [.. fit.Model.ToJson()[parameter].Items().Select(value => (double)value)];

    private string Summarise(
        string parameter,
        Func<Replication, ModelFit> fitOf,
        Func<IEnumerable<double>, double> summary
    )
    {
        var estimates = Array.ConvertAll(replications, replication => Estimates(fitOf(replication), parameter));
        var regimes = Enumerable.Range(0, estimates[0].Length);
        var figures = regimes.Select(regime => summary(estimates.Select(ofSample => ofSample[regime])));
        return string.Join(", ", figures.Select(figure => $"{figure:F4}"));
    }

    private sealed record Replication(ModelFit Simpler, ModelFit Richer)
    {
        public double LikelihoodRatio => 2 * (Richer.LogLikelihood - Simpler.LogLikelihood);
    }
}
