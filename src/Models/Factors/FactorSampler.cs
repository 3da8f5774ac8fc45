using RegimeMonitor.Models.Horizons;

namespace RegimeMonitor.Models.Factors;

/// <summary>Draws factors from a normal distribution.</summary>
/// <param name="mean">The factors' means.</param>
/// <param name="root">A matrix that, times its transpose, is their covariance.</param>
internal sealed class FactorSampler(IReadOnlyList<double> mean, double[][] root)
{
    public double[] Draw(Shocks shocks)
    {
        // Most models have no factors, and this runs at every step of every simulated path.
        if (root.Length == 0)
        {
            return [];
        }

        var normals = Arrays.Of(root.Length, _ => shocks.Normal());
        return Arrays.Of(root.Length, factor => mean[factor] + root[factor].Dot(normals));
    }
}
