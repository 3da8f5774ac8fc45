using System.Runtime.Intrinsics;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Latent;

/// <summary>With no lags and no factors, all that a return says is a function of that return, and can be interpolated.</summary>
internal sealed class GridLikelihood(Sample sample, FitOptions options, ReturnGrid grid)
    : LatentLikelihood(sample, options)
{
    private readonly TwoRegimeForwardBackward chain = new(grid);
    private readonly Vector256<double>[] logs = new Vector256<double>[grid.Nodes.Length];
    private readonly Vector256<double>[] derivatives = new Vector256<double>[grid.Nodes.Length];
    private readonly Real[] terms = new Real[4 * grid.Nodes.Length];

    protected override Real At(RegimeTerms[] regimes, FactorTerms latent, Real[] lags)
    {
        foreach (var (j, regime) in regimes.Index())
        {
            Real? exogenous = regime.Rho.IsAlwaysZero ? Real.Log(latent.Leave(1, j, 0, 1)) : null;
            for (var node = 0; node < logs.Length; node++)
            {
                var (logDensity, shockMean, shockVariance) = regime.Weigh(grid.Nodes[node] - regime.Mean);
                (terms[4 * node + j], terms[4 * node + 2 + j]) = (
                    logDensity,
                    exogenous ?? Real.Log(latent.Leave(1, j, shockMean, shockVariance))
                );
            }
        }

        for (var node = 0; node < logs.Length; node++)
        {
            logs[node] = Vector256.Create(
                terms[4 * node].Value,
                terms[4 * node + 1].Value,
                terms[4 * node + 2].Value,
                terms[4 * node + 3].Value
            );
        }

        var (low, high) = (latent.Start(0), latent.Start(1));
        var value = chain.Forward(logs, low.Value, high.Value);
        var start = chain.Backward(derivatives);
        var result = Real.Of(value, low, start.Low, high, start.High);
        for (var i = 0; i < terms.Length; i++)
        {
            result = result.DependingOn(terms[i], derivatives[i / 4][i % 4]);
        }

        return result;
    }
}
