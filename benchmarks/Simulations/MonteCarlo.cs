using System.Text.Json;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using RegimeMonitor.Models;
using RegimeMonitor.Models.Latent;

namespace RegimeMonitor.Benchmarks.Simulations;

/// <summary>Repeats one simulation study from each of three papers.</summary>
internal static class MonteCarlo
{
    public static void Run()
    {
        Console.WriteLine(
            "Bu et al.: scales 0.04 and 0.12, t errors with 5 degrees of freedom, alpha 0.8, tau 0.7, 500 returns"
        );
        FatTails(Errors.Normal);
        FatTails(Errors.T);

        Console.WriteLine(
            "Cheng, Gao and Yan: means 0.6 and 3, one lag of 0.5, scale 0.8, alpha 0.4, tau 0.5, 200 returns"
        );
        EndogeneityByRegime(rho: 0);
        EndogeneityByRegime(rho: 0.5);
        EndogeneityByRegime(rho: 0.9);

        Console.WriteLine(
            "Hwu, Kim and Piger: means -1, 0 and 1, scales 0.33, 0.67 and 1, "
                + "each regime kept with probability 0.9, 300 returns"
        );
        ThreeRegimes();
    }

    /// <summary>The truth always has t errors. It is fitted with these, with and without endogeneity.</summary>
    private static void FatTails(Errors errors)
    {
        var endogenous = new FitOptions
        {
            Errors = errors,
            Mean = Mean.Zero,
            Spec = Sharing(errors == Errors.T ? ["nu"] : []),
        };
        var exogenous = endogenous with { Endogeneity = Endogeneity.None };

        var none = StudyAt(rho: 0);
        var moderate = StudyAt(rho: -0.4);
        var strong = StudyAt(rho: -0.6);
        Console.WriteLine(
            $"  {errors} errors: scales at rho -0.6 {strong.RicherAverage("scale")}; "
                + $"size {none.Rejections(restrictions: 1):0.0%}; "
                + $"size-adjusted power at -0.4 {moderate.PowerAgainst(none):0.0%}, "
                + $"at -0.6 {strong.PowerAgainst(none):0.0%}"
        );

        Study StudyAt(double rho)
        {
            var low = new LatentRegime(Mean: 0, Scale: 0.04, Nu: 5, rho);
            var high = new LatentRegime(Mean: 0, Scale: 0.12, Nu: 5, rho);
            var truth = new LatentModel(low, high, alpha: 0.8, tau: 0.7);
            return Study.Run(truth, length: 500, exogenous, endogenous);
        }
    }

    /// <summary>The truth has ρ in one regime and −ρ in the other. It is fitted with one ρ, and with two.</summary>
    private static void EndogeneityByRegime(double rho)
    {
        var truth = new
        {
            Model = "latent",
            Errors = "normal",
            Mean = new[] { 0.6, 3 },
            Ar = new[] { 0.5 },
            Scale = 0.8,
            Alpha = 0.4,
            Tau = 0.5,
            Rho = new[] { rho, -rho },
        };
        var oneRho = new FitOptions
        {
            Errors = Errors.Normal,
            Mean = Mean.ByRegime,
            Lags = 1,
            Spec = Sharing(["scale"]),
        };
        var twoRhos = oneRho with { Endogeneity = Endogeneity.ByRegime };

        var study = Study.Run(Parse(truth), length: 200, oneRho, twoRhos);

        // Negating a ρ of 0 would print as -0.
        var opposite = 0 - rho;
        Console.WriteLine(
            $"  rho {rho} and {opposite}: means with one rho {study.SimplerAverage("mean")}, "
                + $"with two {study.RicherAverage("mean")}; rejections {study.Rejections(restrictions: 1):0.0%}"
        );
    }

    private static void ThreeRegimes()
    {
        var endogenous = new FitOptions
        {
            Family = "n-state",
            Regimes = 3,
            Mean = Mean.ByRegime,
            FromPreviousOnly = true,
        };
        var exogenous = endogenous with { Endogeneity = Endogeneity.None };
        Study StudyAt(double rho, int length = 300) => Study.Run(ThreeRegimeModel(rho), length, exogenous, endogenous);

        var none = StudyAt(rho: 0);
        Console.WriteLine(
            $"  rho 0: size {none.Rejections(restrictions: 2):0.0%}, "
                + $"and {none.InteriorRejections(restrictions: 2):0.0%} where no rho is at its bound; "
                + $"root mean square of rho {none.RicherRootMeanSquare("rho")}"
        );

        int[] longerSamples = [500, 1000, 2000, 4000];
        foreach (var length in longerSamples)
        {
            var study = StudyAt(rho: 0, length);
            Console.WriteLine(
                $"  rho 0, {length} returns: size {study.Rejections(restrictions: 2):0.0%}, "
                    + $"root mean square of rho {study.RicherRootMeanSquare("rho")}"
            );
        }

        double[] rhos = [0.5, 0.9];
        foreach (var rho in rhos)
        {
            var study = StudyAt(rho);
            Console.WriteLine(
                $"  rho {rho}: exogenous means {study.SimplerAverage("mean")}, scales {study.SimplerAverage("scale")}; "
                    + $"endogenous {study.RicherAverage("mean")}, {study.RicherAverage("scale")}; "
                    + $"size-adjusted power {study.PowerAgainst(none):0.0%}"
            );
        }
    }

    /// <summary>
    /// Each regime is kept with probability 0.9, and each other one follows with probability 0.05. The first hurdle's
    /// γ has a closed form. The hurdles are correlated, so the second's is solved for.
    /// </summary>
    private static RegimeModel ThreeRegimeModel(double rho)
    {
        const int Regimes = 3;
        const int Top = Regimes - 1;
        return ModelWith(SolveSecondGamma);

        static double FirstGamma(int from)
        {
            var toLeaveTheBottom = from == 0 ? 0.1 : 0.95;
            return Normal.InvCDF(mean: 0, stddev: 1, toLeaveTheBottom);
        }

        double SolveSecondGamma(int from)
        {
            var wanted = from == Top ? 0.9 : 0.05;
            double ToReachTheTop(double gamma) => ModelWith(_ => gamma).CreateFilter().Transition[Regimes * from + Top];
            return Brent.FindRoot(gamma => ToReachTheTop(gamma) - wanted, lowerBound: -5, upperBound: 5);
        }

        RegimeModel ModelWith(Func<int, double> secondGamma)
        {
            var parameters = new
            {
                Model = "n-state",
                Mean = new[] { -1.0, 0, 1 },
                Scale = new[] { 0.33, 0.67, 1 },
                Gamma = Enumerable.Range(0, Regimes).Select(from => new[] { FirstGamma(from), secondGamma(from) }),
                Rho = new[] { rho, rho },
            };
            return Parse(parameters);
        }
    }

    private static RegimeModel Parse(object parameters) =>
        ModelFamilies.Parse(JsonSerializer.SerializeToElement(parameters, JsonSerializerOptions.Web));

    private static ModelSpec Sharing(string[] shared) =>
        ModelSpec.Parse(JsonSerializer.SerializeToElement(new { shared }));
}
