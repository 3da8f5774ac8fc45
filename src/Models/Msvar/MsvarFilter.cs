using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Horizons;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.Msvar;

/// <summary>Within a regime the portfolio's next return is normal.</summary>
internal sealed class MsvarFilter(MsvarModel model, MsvarRecursion recursion) : ChainFilter(model, recursion)
{
    private readonly MsvarRecursion recursion = recursion;

    private protected override void DescribeNext(Mixture next)
    {
        for (var regime = 0; regime < NextProbabilities.Length; regime++)
        {
            next.Add(
                NextProbabilities[regime],
                recursion.PortfolioMean(regime),
                recursion.Deviations[regime],
                NormalErrors.Instance
            );
        }
    }

    private protected override PathStart[] Starts() =>
        Arrays.Of(NextProbabilities.Length, regime => new PathStart(
            NextProbabilities[regime],
            recursion.Recent is [] ? regime : null,
            recursion.PathsFrom(regime, HighRegime)
        ));
}
