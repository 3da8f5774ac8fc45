using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Horizons;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.NState;

/// <summary>The n-state model's forecast. It does not know when the next return will be, so it foresees no break.</summary>
internal sealed class NStateFilter(NStateModel model, NStateRecursion recursion) : ChainFilter(model, recursion)
{
    private readonly NStateRecursion recursion = recursion;
    private (Real[] Shifts, HurdleIntegrals Integrals)? latest;

    public override double? RiskPremium => (recursion.Period.Feedback?.Premium * recursion.ExpectedVariance)?.Value;

    private HurdleIntegrals Integrals =>
        (
            latest =
                latest?.Shifts == recursion.Shifts
                    ? latest
                    : (recursion.Shifts, new HurdleIntegrals(recursion.Period.Hurdles, recursion.Shifts))
        )
            .Value
            .Integrals;

    private protected override void DescribeNext(Mixture next)
    {
        var (period, means) = (recursion.Period, recursion.Means(model.Factors.Mean).Values());
        for (var regime = 0; regime < means.Length; regime++)
        {
            var errors = period.Hurdles.IsEndogenous
                ? Integrals.ErrorIn(regime, Probabilities.ToArray())
                : NormalErrors.Instance;
            next.Add(
                NextProbabilities[regime],
                means[regime],
                period.Scale[regime].Value,
                errors,
                Factors.DeviationOf(period.Beta[regime].Values())
            );
        }
    }

    /// <summary>A path starts from the latest return's regime, since the next one depends on its own error.</summary>
    private protected override PathStart[] Starts()
    {
        var (period, drawFactors, chances) = (recursion.Period, Factors.Sampler(), new Real[model.RegimeCount]);
        var (saved, ahead) = (recursion.Saved.ToArray(), new NStateRecursion(model.Periods, model.Factors.Mean));
        var hasMemory = model.Lags > 0 || model.FactorCount > 0 || period.Feedback is not null;
        void Rewind()
        {
            var reader = new SavedNumbers(saved);
            ahead.Load(ref reader);
        }

        PathDraw From(int latest) =>
            (shocks, returns) =>
            {
                var (regime, wasHigh) = (latest, false);
                for (var step = 0; step < returns.Length; step++)
                {
                    var (error, factors) = (shocks.OfReturn(), drawFactors(shocks.Normal));
                    period.Hurdles.Chances(regime, error, ahead.Shifts, chances);
                    regime = MarkovChain.Draw(shocks.Random, chances.Values());
                    returns[step] = ahead.Means(factors)[regime].Value + period.Scale[regime].Value * error;
                    wasHigh |= regime == HighRegime;
                    if (hasMemory)
                    {
                        ahead.Update(new Observation(period.From, returns[step]) { Factors = factors });
                    }
                }

                if (hasMemory)
                {
                    Rewind();
                }

                return wasHigh;
            };

        Rewind();
        return Arrays.Of(model.RegimeCount, regime => new PathStart(
            Probabilities[regime],
            hasMemory ? null : Array.IndexOf(model.Periods, period) * model.RegimeCount + regime,
            From(regime)
        ));
    }
}
