using MathNet.Numerics.Random;
using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Horizons;

/// <summary>
/// The random numbers of simulated paths. A third of the paths drift down and a third up, so that both tails are well
/// sampled, and each path has the weight that undoes this.
/// </summary>
internal sealed class Shocks(int seed, int steps)
{
    // In standard deviations of a whole path: about where its 1% tail begins.
    private const double Drift = 2.2;

    private readonly double driftPerStep = Drift / Math.Sqrt(steps);
    private int path = -1;
    private double sum;

    public Random Random { get; } = new Xoshiro256StarStar(seed, threadSafe: false);

    /// <summary>The path's likelihood without a drift, over that under the three drifts together.</summary>
    public double Weight => 3 / (1 + 2 * Math.Cosh(driftPerStep * sum) * Math.Exp(-0.5 * Drift * Drift));

    public void BeginPath() => (path, sum) = (path + 1, 0);

    /// <summary>The normal score of a return. A path takes exactly one at each step.</summary>
    public double OfReturn()
    {
        var score = Normal() + (path % 3 - 1) * driftPerStep;
        sum += score;
        return score;
    }

    public double Normal() => Gauss.Quantile(Math.Max(1e-17, Random.NextDouble()));
}
