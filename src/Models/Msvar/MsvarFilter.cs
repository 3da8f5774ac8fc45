using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Horizons;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.Msvar;

/// <summary>Forecasts the return of a weighted portfolio of the series, which is normal within a regime.</summary>
internal sealed class MsvarFilter(MsvarModel model, MsvarRecursion recursion) : ChainFilter(model, recursion)
{
    private readonly MsvarRecursion recursion = recursion;

    private protected override void DescribeNext(Mixture next)
    {
        for (var regime = 0; regime < NextProbabilities.Length; regime++)
        {
            var mean = recursion.PortfolioMean(regime);
            next.Add(NextProbabilities[regime], mean, recursion.Deviations[regime], NormalErrors.Instance);
        }
    }

    private protected override PathStart[] Starts()
    {
        var paths = new MsvarPaths(recursion, HighRegime);

        // Without lags, the paths from a regime are the same whenever it occurs.
        var pathsRepeat = recursion.Recent.Length == 0;
        PathStart From(int regime) =>
            new(NextProbabilities[regime], Key: pathsRepeat ? regime : null, paths.From(regime));

        return Arrays.Of(NextProbabilities.Length, From);
    }
}
