using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.NState;

/// <summary>The n-state model's forecast. It does not know when the next return will be, so it foresees no break.</summary>
internal sealed class NStateFilter(NStateModel model, NStateRecursion recursion) : ChainFilter(model, recursion)
{
    private readonly NStateRecursion recursion = recursion;
    private (Real[] Shifts, HurdleIntegrals Integrals)? latest;

    public override double? RiskPremium => (recursion.Period.Feedback?.Premium * recursion.ExpectedVariance)?.Value;

    private HurdleIntegrals Integrals =>
        (latest = latest?.Shifts == recursion.Shifts ? latest : (recursion.Shifts, new HurdleIntegrals(recursion.Period.Hurdles, recursion.Shifts))).Value.Integrals;

    private protected override void DescribeNext(Mixture next)
    {
        var (period, means) = (recursion.Period, recursion.Means(model.Factors.Mean).Values());
        for (var regime = 0; regime < means.Length; regime++)
        {
            var errors = period.Hurdles.IsEndogenous ? Integrals.ErrorIn(regime, Probabilities.ToArray()) : NormalErrors.Instance;
            next.Add(NextProbabilities[regime], means[regime], period.Scale[regime].Value, errors, Factors.DeviationOf(period.Beta[regime].Values()));
        }
    }
}
