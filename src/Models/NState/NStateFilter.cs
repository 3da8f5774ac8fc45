using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Horizons;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.NState;

/// <summary>
/// The n-state model's forecast. It does not know when the next return will come, so it foresees no break.
/// </summary>
internal sealed class NStateFilter(NStateModel model, NStateRecursion recursion) : ChainFilter(model, recursion)
{
    private readonly NStateRecursion recursion = recursion;
    private HurdleIntegrals? integrals;

    public override double? RiskPremium
    {
        get
        {
            var feedback = recursion.Period.Feedback;
            return feedback is null ? null : feedback.Premium.Value * recursion.ExpectedVariance.Value;
        }
    }

    private protected override void DescribeNext(Mixture next)
    {
        var period = recursion.Period;
        var means = recursion.Means(model.Factors.Mean).Values();
        for (var regime = 0; regime < means.Length; regime++)
        {
            var scale = period.Scale[regime].Value;
            var factorDeviation = Factors.DeviationOf(period.Beta[regime].Values());
            next.Add(NextProbabilities[regime], means[regime], scale, NextErrorIn(regime), factorDeviation);
        }
    }

    /// <summary>A path starts from the latest return's regime, since the next one depends on its own error.</summary>
    private protected override PathStart[] Starts()
    {
        var paths = new NStatePaths(model, recursion, Factors, HighRegime);
        PathStart After(int regime) => new(Probabilities[regime], paths.KeyOf(regime), paths.After(regime));
        return Arrays.Of(model.RegimeCount, After);
    }

    private Shape NextErrorIn(int regime)
    {
        var hurdles = recursion.Period.Hurdles;
        if (!hurdles.IsEndogenous)
        {
            return NormalErrors.Instance;
        }

        // The recursion keeps the same array of shifts until the period or the covariates change.
        if (integrals is null || !ReferenceEquals(integrals.Shifts, recursion.Shifts))
        {
            integrals = new HurdleIntegrals(hurdles, recursion.Shifts);
        }

        return new ErrorInRegime(integrals, regime, before: Probabilities.ToArray());
    }
}
