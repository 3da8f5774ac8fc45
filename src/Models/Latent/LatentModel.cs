using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Latent;

/// <summary>
/// Two regimes, chosen by whether an autoregressive latent factor is above a threshold. Each return's error is
/// correlated with the factor's next shock (Chang, Choi and Park; Bu et al.; Cheng, Gao and Yan).
/// </summary>
public sealed class LatentModel : IRegimeModel
{
    internal const string FamilyName = "latent";

    /// <summary>Validates the parameters.</summary>
    /// <param name="low">The regime in which the factor is below the threshold.</param>
    /// <param name="high">The other regime.</param>
    /// <param name="alpha">The factor's autoregressive coefficient.</param>
    /// <param name="tau">The threshold.</param>
    /// <exception cref="ModelException">A parameter is out of range.</exception>
    public LatentModel(LatentRegime low, LatentRegime high, double alpha, double tau)
    {
        (Low, High, Alpha, Tau) = (low, high, alpha, tau);
        foreach (var regime in (ReadOnlySpan<LatentRegime>)[low, high])
        {
            Require(Math.Abs(regime.Mean) <= 1e12, "'mean' must be at most 1e12 in size");
            Require(regime.Scale is >= 1e-15 and <= 1e15, "'scale' must be positive, from 1e-15 to 1e15");
            Require(regime.Nu is null or (> 2 and <= 1000), "'nu' must be above 2, where the variance exists, and at most 1000");
            Require(Math.Abs(regime.Rho) <= 1, "'rho' must be from -1 to 1");
        }

        Require(low.Nu.HasValue == high.Nu.HasValue, "'nu' must be given for both regimes or for neither");
        Require(Math.Abs(alpha) < 1, "'alpha' must be between -1 and 1, exclusive");
        Require(Math.Abs(StandardThreshold) <= 6, "'tau' must be within 6 standard deviations of the factor, or one regime never occurs");
        Returns = [low.Distribution(), high.Distribution()];
        Transitions =
        [
            new LatentTransition(0, alpha, tau, FactorVariance, low.ShockVariance),
            new LatentTransition(1, alpha, tau, FactorVariance, high.ShockVariance),
        ];
    }

    /// <summary>Regime 0, in which the factor is below the threshold.</summary>
    public LatentRegime Low { get; }

    /// <summary>Regime 1, in which the factor is at or above the threshold.</summary>
    public LatentRegime High { get; }

    /// <summary>The factor's autoregressive coefficient α.</summary>
    public double Alpha { get; }

    /// <summary>The threshold τ.</summary>
    public double Tau { get; }

    /// <inheritdoc/>
    public string Family => FamilyName;

    /// <summary>The scales differ by a tenth, or the means by half a scale.</summary>
    public bool HasDistinctRegimes =>
        Math.Max(Low.Scale, High.Scale) >= 1.1 * Math.Min(Low.Scale, High.Scale) || Math.Abs(High.Mean - Low.Mean) >= 0.5 * High.Scale;

    internal ReturnDistribution[] Returns { get; }

    internal LatentTransition[] Transitions { get; }

    /// <summary>V, the factor's stationary variance.</summary>
    internal double FactorVariance => 1 / ((1 - Alpha) * (1 + Alpha));

    /// <summary>a = τ/√V.</summary>
    internal double StandardThreshold => Tau / Math.Sqrt(FactorVariance);

    internal LatentRegime this[int regime] => regime == 0 ? Low : High;

    /// <inheritdoc/>
    public IRegimeFilter CreateFilter(double level = TailRisk.DefaultLevel) => new LatentFilter(this, level);

    /// <inheritdoc/>
    public IRegimeModel Rescale(double factor) => Affine(0, factor);

    /// <inheritdoc/>
    public IEnumerable<SimulatedReturn> Simulate(int seed)
    {
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        var factor = Normal.Sample(random, 0, Math.Sqrt(FactorVariance));
        while (true)
        {
            var index = factor >= Tau ? 1 : 0;
            var (regime, errors) = (this[index], Returns[index].Errors);
            var error = errors.Draw(random);
            yield return new SimulatedReturn(regime.Mean + regime.Scale * error, index, factor);
            factor = Alpha * factor + Normal.Sample(random, regime.Rho * errors.NormalScore(error), Math.Sqrt(regime.ShockVariance));
        }
    }

    /// <inheritdoc/>
    public JsonObject ToJson() => LatentFamily.Write(this);

    /// <summary>The same model for the returns shift + factor · y.</summary>
    internal LatentModel Affine(double shift, double factor) => new(
        Low with { Mean = shift + factor * Low.Mean, Scale = factor * Low.Scale },
        High with { Mean = shift + factor * High.Mean, Scale = factor * High.Scale },
        Alpha,
        Tau);

    private static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new ModelException(message);
        }
    }
}
