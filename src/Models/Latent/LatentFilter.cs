using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.Horizons;
using RegimeMonitor.Models.LatentFactor;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.Latent;

/// <summary>The latent model's densities, with its lags and factors.</summary>
internal sealed class LatentFilter(LatentModel model) : FactorFilter(model.Factor, model.Memory)
{
    private readonly FactorRisk factors = new(model.Factors);

    // [2·(lag − 1) + regime]: an earlier return less what its mean would have been in that regime.
    private readonly double[] deviations = new double[2 * model.Lags];

    public override bool IsReady => Steps >= model.Lags;

    public override double[] Save() => [.. base.Save(), .. deviations, .. factors.Saved];

    protected override void Weigh(in Observation observation, Span<Evidence> byState)
    {
        ReadOnlySpan<double> latest = [DeviationOf(observation, 0), DeviationOf(observation, 1)];
        for (var state = 0; state < byState.Length; state++)
        {
            var (regime, errors) = (model[state & 1], model.Errors[state & 1]);
            var error = (latest[state & 1] - Carried(state)) / regime.Scale;
            byState[state] = IsReady
                ? new(
                    errors.LogDensity(error) - Math.Log(regime.Scale),
                    error / Math.Sqrt(errors.Variance),
                    regime.Rho == 0 ? 0 : regime.Rho * errors.NormalScore(error),
                    regime.ShockVariance
                )
                : Evidence.None;
        }

        deviations.PushFront(latest);
        factors.Update(observation.Factors);
    }

    private protected override void DescribeNext(Mixture next)
    {
        for (var state = 0; state < Predicted.Length; state++)
        {
            var (regime, beta) = (model[state & 1], model.Beta[state & 1]);
            next.Add(
                Predicted[state],
                regime.Mean + factors.MeanOf(beta) + Carried(state),
                regime.Scale,
                model.Errors[state & 1],
                factors.DeviationOf(beta)
            );
        }
    }

    private protected override PathStart[] Starts() =>
        Arrays.Of(Predicted.Length, state => new PathStart(
            Predicted[state],
            model.IsMemoryless ? state : null,
            LatentPaths.From(
                model,
                state & 1,
                Arrays.Of(model.Lags, lag => deviations[2 * lag + ((state >> (lag + 1)) & 1)]),
                factors,
                Steps
            )
        ));

    private protected override void Load(ref SavedNumbers saved)
    {
        base.Load(ref saved);
        saved.Fill(deviations);
        factors.Load(ref saved);
    }

    private double DeviationOf(in Observation observation, int regime) =>
        observation.Return - model[regime].Mean - model.Beta[regime].Dot(observation.Factors);

    /// <summary>The autoregressive part of the mean.</summary>
    private double Carried(int state)
    {
        var sum = 0.0;
        for (var lag = 1; lag <= model.Lags; lag++)
        {
            sum += model.Ar[lag - 1] * deviations[2 * (lag - 1) + ((state >> lag) & 1)];
        }

        return sum;
    }
}
