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

    public static Gen<LatentModel> Model { get; } =
        Gen.Select(
            Regime,
            Regime,
            Gen.Bool,
            Gen.OneOf(Gen.Double[-0.99, 0.999], Gen.OneOf<double>(0, 0.9995, 0.99999)),
            Gen.Double[-3.5, 3.5],
            (low, high, normal, alpha, a) =>
                new LatentModel(
                    normal ? low with { Nu = null } : low,
                    normal ? high with { Nu = null } : high,
                    alpha,
                    a / Math.Sqrt(1 - alpha * alpha)
                )
        );

    public static Gen<double> AnyReturn { get; } =
        Gen.OneOf(
            Gen.Double[-0.05, 0.05],
            Gen.Select(Gen.Double[-12, 6], Gen.Bool, (power, up) => (up ? 1 : -1) * Math.Pow(10, power)),
            Gen.OneOf<double>(0, 1e6, -1e6)
        );

    /// <summary>Like a stock index, with regimes that last some weeks.</summary>
    public static LatentModel Market { get; } = new(new(0.0003, 0.006, 7, -0.6), new(0.0003, 0.016, 5, -0.6), 0.98, 3);

    public static double[] Draw(this RegimeModel model, int count, int seed) =>
        [.. model.Simulate(seed).Take(count).Select(draw => draw.Value)];
}
