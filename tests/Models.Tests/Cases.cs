using CsCheck;
using RegimeMonitor.Models.Latent;

namespace RegimeMonitor.Models.Tests;

/// <summary>Generators for property tests, which favour the edges of each range.</summary>
internal static class Cases
{
    private static readonly Gen<double> Rho = Gen.OneOf(
        Gen.Double[-1, 1],
        Gen.OneOf<double>(-1, -0.9999, 0, 0.9999, 1)
    );
    private static readonly Gen<double> Nu = Gen.OneOf(Gen.Double[2.05, 30], Gen.OneOf<double>(2.05, 200.0));

    private static readonly Gen<LatentRegime> Regime = Gen.Select(
        Gen.Double[-0.01, 0.01],
        Gen.Double[-10, 0],
        Nu,
        Rho,
        (mean, logScale, nu, rho) => new LatentRegime(mean, Math.Exp(logScale), nu, rho)
    );

    private static readonly Gen<double> Alpha = Gen.OneOf(
        Gen.Double[-0.99, 0.999],
        Gen.OneOf<double>(0, 0.9995, 0.99999)
    );

    public static Gen<LatentModel> Model { get; } =
        Gen.Select(Regime, Regime, Gen.Bool, Alpha, Gen.Double[-3.5, 3.5], ModelOf);

    /// <summary>An ordinary return, or one of any size from 1e-12 to 1e6, or zero.</summary>
    public static Gen<double> AnyReturn { get; } =
        Gen.OneOf(
            Gen.Double[-0.05, 0.05],
            Gen.Select(Gen.Double[-12, 6], Gen.Bool, (power, up) => (up ? 1 : -1) * Math.Pow(10, power)),
            Gen.OneOf<double>(0, 1e6, -1e6)
        );

    /// <summary>A model like a stock index, with regimes that last some weeks.</summary>
    public static LatentModel Market { get; } =
        new(
            new(Mean: 0.0003, Scale: 0.006, Nu: 7, Rho: -0.6),
            new(Mean: 0.0003, Scale: 0.016, Nu: 5, Rho: -0.6),
            alpha: 0.98,
            tau: 3
        );

    public static double[] Draw(this RegimeModel model, int count, int seed) =>
        [.. model.Simulate(seed).Take(count).Select(draw => draw.Value)];

    private static LatentModel ModelOf(
        LatentRegime low,
        LatentRegime high,
        bool isNormal,
        double alpha,
        double standardThreshold
    )
    {
        var tau = standardThreshold / Math.Sqrt(1 - alpha * alpha);
        if (isNormal)
        {
            return new LatentModel(low with { Nu = null }, high with { Nu = null }, alpha, tau);
        }

        return new LatentModel(low, high, alpha, tau);
    }
}
