using MathNet.Numerics.Random;
using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Horizons;

/// <summary>
/// The random numbers of simulated paths, with importance sampling. The paths take turns to drift down, not to drift,
/// and to drift up, so that both tails are well sampled. Each path has the weight that undoes this.
/// </summary>
internal sealed class Shocks(int seed, int steps)
{
    // The drift is in standard deviations of a whole path, and is about where the path's 1% tail begins.
    private const double Drift = 2.2;

    // A uniform number can be exactly 0, which has no normal quantile.
    private const double SmallestUniform = 1e-17;

    private readonly double driftPerStep = Drift / Math.Sqrt(steps);
    private int pathsBegun;
    private int direction;
    private double sumOfScores;

    public Random Random { get; } = new Xoshiro256StarStar(seed, threadSafe: false);

    /// <summary>The finished path's likelihood without a drift, over its mean likelihood under the three.</summary>
    public double Weight
    {
        get
        {
            // Relative to no drift, a drift up or down has the likelihood exp(±driftPerStep·sumOfScores − Drift²/2).
            var upAndDown = 2 * Math.Cosh(driftPerStep * sumOfScores) * Math.Exp(-0.5 * Drift * Drift);
            return 3 / (1 + upAndDown);
        }
    }

    public void BeginPath()
    {
        direction = pathsBegun % 3 - 1;
        pathsBegun++;
        sumOfScores = 0;
    }

    /// <summary>Draws the normal score of a return, with the drift. A path takes exactly one at each step.</summary>
    public double OfReturn()
    {
        var score = Normal() + direction * driftPerStep;
        sumOfScores += score;
        return score;
    }

    /// <summary>Draws a standard normal number with no drift, for any shock other than a return's.</summary>
    public double Normal() => Gauss.Quantile(Math.Max(SmallestUniform, Random.NextDouble()));
}
