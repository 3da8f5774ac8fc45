using System.Text.Json;
using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using MathNet.Numerics.Statistics;
using RegimeMonitor.Models;
using RegimeMonitor.Models.Latent;

namespace RegimeMonitor.Benchmarks;

/// <summary>Repeats one simulation study from each of three papers. Replication i has seed i.</summary>
internal static class MonteCarlo
{
    private const int Replications = 300;

    public static void Run()
    {
        FatTails();
        EndogeneityByRegime();
        ThreeRegimes();
    }

    private static void FatTails()
    {
        Console.WriteLine(
            "Bu et al.: scales 0.04 and 0.12, t errors with 5 degrees of freedom, alpha 0.8, tau 0.7, 500 returns"
        );
        foreach (var errors in (Errors[])[Errors.Normal, Errors.T])
        {
            var options = new FitOptions
            {
                Errors = errors,
                Mean = Mean.Zero,
                Spec = Sharing(errors == Errors.T ? ["nu"] : []),
            };
            Study With(double rho) =>
                new(
                    new LatentModel(new(0, 0.04, 5, rho), new(0, 0.12, 5, rho), 0.8, 0.7),
                    500,
                    options with
                    {
                        Endogeneity = Endogeneity.None,
                    },
                    options
                );

            var (none, moderate, strong) = (With(0), With(-0.4), With(-0.6));
            Console.WriteLine(
                $"  {errors} errors: scales at rho -0.6 {strong.Mean("scale", restricted: false)}; size {none.Rejections(1):0.0%}; "
                    + $"size-adjusted power at -0.4 {moderate.PowerAgainst(none):0.0%}, at -0.6 {strong.PowerAgainst(none):0.0%}"
            );
        }
    }

    private static void EndogeneityByRegime()
    {
        Console.WriteLine(
            "Cheng, Gao and Yan: means 0.6 and 3, one lag of 0.5, scale 0.8, alpha 0.4, tau 0.5, 200 returns"
        );
        var options = new FitOptions
        {
            Errors = Errors.Normal,
            Mean = Mean.ByRegime,
            Lags = 1,
            Spec = Sharing(["scale"]),
        };
        foreach (var rho in (double[])[0, 0.5, 0.9])
        {
            var truth = Parse(
                new
                {
                    Model = "latent",
                    Errors = "normal",
                    Mean = (double[])[0.6, 3],
                    Ar = (double[])[0.5],
                    Scale = 0.8,
                    Alpha = 0.4,
                    Tau = 0.5,
                    Rho = (double[])[rho, -rho],
                }
            );
            var study = new Study(truth, 200, options, options with { Endogeneity = Endogeneity.ByRegime });
            Console.WriteLine(
                $"  rho {rho} and {0 - rho}: means with one rho {study.Mean("mean", restricted: true)}, with two {study.Mean("mean", restricted: false)}; rejections {study.Rejections(1):0.0%}"
            );
        }
    }

    private static void ThreeRegimes()
    {
        Console.WriteLine(
            "Hwu, Kim and Piger: means -1, 0 and 1, scales 0.33, 0.67 and 1, each regime kept with probability 0.9, 300 returns"
        );
        var options = new FitOptions
        {
            Family = "n-state",
            Regimes = 3,
            Mean = Mean.ByRegime,
            FromPreviousOnly = true,
        };
        Study With(double rho) => new(Hurdles(rho), 300, options with { Endogeneity = Endogeneity.None }, options);

        var none = With(0);
        Console.WriteLine(
            $"  rho 0: size {none.Rejections(2):0.0%}, and {none.InteriorRejections(2):0.0%} where no rho is at its bound"
        );
        foreach (var (rho, study) in ((double[])[0.5, 0.9]).Select(rho => (rho, With(rho))))
        {
            Console.WriteLine(
                $"  rho {rho}: exogenous means {study.Mean("mean", restricted: true)}, scales {study.Mean("scale", restricted: true)}; "
                    + $"endogenous {study.Mean("mean", restricted: false)}, {study.Mean("scale", restricted: false)}; size-adjusted power {study.PowerAgainst(none):0.0%}"
            );
        }
    }

    /// <summary>The hurdles are correlated, so the second is solved for: each other regime must follow with probability 0.05.</summary>
    private static RegimeModel Hurdles(double rho)
    {
        RegimeModel With(Func<int, double> second) =>
            Parse(
                new
                {
                    Model = "n-state",
                    Mean = (double[])[-1, 0, 1],
                    Scale = (double[])[0.33, 0.67, 1],
                    Gamma = Enumerable
                        .Range(0, 3)
                        .Select(from => (double[])[Normal.InvCDF(0, 1, from == 0 ? 0.1 : 0.95), second(from)]),
                    Rho = (double[])[rho, rho],
                }
            );
        return With(from =>
            Brent.FindRoot(
                gamma => With(_ => gamma).CreateFilter().Transition[3 * from + 2] - (from == 2 ? 0.9 : 0.05),
                -5,
                5
            )
        );
    }

    private static RegimeModel Parse(object parameters) =>
        ModelFamilies.Parse(JsonSerializer.SerializeToElement(parameters, JsonSerializerOptions.Web));

    private static ModelSpec Sharing(string[] shared) =>
        ModelSpec.Parse(JsonSerializer.SerializeToElement(new { shared }));

    /// <summary>Both models fitted to each sample. The truth is one of the starts, as in the papers.</summary>
    private sealed class Study(RegimeModel truth, int length, FitOptions simpler, FitOptions richer)
    {
        private readonly (ModelFit Simpler, ModelFit Richer)[] fits =
        [
            .. ParallelEnumerable
                .Range(1, Replications)
                .AsOrdered()
                .Select(seed =>
                {
                    double[] sample = [.. truth.Simulate(seed).Take(length).Select(draw => draw.Value)];
                    return (
                        ModelFamilies.Fit(sample, simpler with { Diagnose = false }, truth),
                        ModelFamilies.Fit(sample, richer with { Diagnose = false }, truth)
                    );
                }),
        ];

        private IEnumerable<double> Ratios =>
            fits.Select(pair => 2 * (pair.Richer.LogLikelihood - pair.Simpler.LogLikelihood));

        public string Mean(string name, bool restricted) =>
            string.Join(
                ", ",
                Enumerable
                    .Range(0, truth.RegimeCount)
                    .Select(regime =>
                        $"{fits.Average(pair => (double)((JsonArray)(restricted ? pair.Simpler : pair.Richer).Model.ToJson()[name]!)[regime]!):F4}"
                    )
            );

        public double Rejections(int restrictions) => Above(ChiSquared.InvCDF(restrictions, 0.95));

        /// <summary>The same, counting only the fits whose ρ stays off its bound.</summary>
        public double InteriorRejections(int restrictions) =>
            Ratios
                .Where(
                    (_, i) => fits[i].Richer.Model.ToJson()["rho"]!.AsArray().All(rho => Math.Abs((double)rho!) < 0.989)
                )
                .Average(ratio => ratio > ChiSquared.InvCDF(restrictions, 0.95) ? 1 : 0);

        public double PowerAgainst(Study none) => Above(none.Ratios.Quantile(0.95));

        private double Above(double critical) => Ratios.Average(ratio => ratio > critical ? 1 : 0);
    }
}
