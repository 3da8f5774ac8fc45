using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Distributions;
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
            next.Add(NextProbabilities[regime], recursion.PortfolioMean(regime), recursion.Deviations[regime], NormalErrors.Instance);
        }
    }
}
