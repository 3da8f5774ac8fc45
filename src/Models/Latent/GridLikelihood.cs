using System.Runtime.Intrinsics;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Latent;

/// <summary>
/// The fast form of <see cref="LatentLikelihood"/>. With no lags, no factors and no unit root, all that a return says
/// is a function of that return. So it is computed at the nodes of a grid, and interpolated for each return.
/// </summary>
internal sealed class GridLikelihood(Sample sample, FitOptions options, ReturnGrid grid)
    : LatentLikelihood(sample, options)
{
    // A node has four logarithms: of the density in each regime, and then of the chance of leaving each regime.
    private const int PerNode = 4;
    private const int Densities = 0;
    private const int Leavings = 2;

    private readonly TwoRegimeForwardBackward chain = new(grid);

    // These are the logarithms as the tape knows them, their plain values, and the likelihood's derivatives in them.
    private readonly Real[] terms = new Real[PerNode * grid.Nodes.Length];
    private readonly Vector256<double>[] logs = new Vector256<double>[grid.Nodes.Length];
    private readonly Vector256<double>[] derivatives = new Vector256<double>[grid.Nodes.Length];

    /// <summary>The tape records only the work at the nodes. The chain's backward pass covers the returns.</summary>
    protected override Real At(RegimeTerms[] regimes, FactorTerms factor, Real[] ar)
    {
        WeighNodes(index: 0, regimes[0], factor);
        WeighNodes(index: 1, regimes[1], factor);
        CopyValuesToLogs();

        var startLow = factor.Start(regime: 0);
        var startHigh = factor.Start(regime: 1);
        var logLikelihood = chain.Forward(logs, startLow.Value, startHigh.Value);
        var inStart = chain.Backward(derivatives);

        var result = Real.Of(logLikelihood, startLow, inStart.Low, startHigh, inStart.High);
        for (var i = 0; i < terms.Length; i++)
        {
            result = result.DependingOn(terms[i], derivatives[i / PerNode][i % PerNode]);
        }

        return result;
    }

    /// <summary>Computes one regime's two logarithms at every node.</summary>
    private void WeighNodes(int index, RegimeTerms regime, FactorTerms factor)
    {
        Real LogLeaving(EvidenceTerms evidence) =>
            Real.Log(factor.Leave(step: 1, index, evidence.ShockMean, evidence.ShockVariance));

        // Without endogeneity the chance of leaving is the same at every node.
        Real? sameEverywhere = regime.Rho.IsAlwaysZero ? LogLeaving(EvidenceTerms.None) : null;
        for (var node = 0; node < logs.Length; node++)
        {
            var evidence = regime.Weigh(grid.Nodes[node] - regime.Mean);
            terms[PerNode * node + Densities + index] = evidence.LogDensity;
            terms[PerNode * node + Leavings + index] = sameEverywhere ?? LogLeaving(evidence);
        }
    }

    private void CopyValuesToLogs()
    {
        for (var node = 0; node < logs.Length; node++)
        {
            var four = terms.AsSpan(PerNode * node, PerNode);
            logs[node] = Vector256.Create(four[0].Value, four[1].Value, four[2].Value, four[3].Value);
        }
    }
}
