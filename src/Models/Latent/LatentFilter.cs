using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.Horizons;
using RegimeMonitor.Models.LatentFactor;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.Latent;

/// <summary>
/// The filter for any latent model, with its lags and factors. <see cref="TabulatedFilter"/> is the fast form, for a
/// model that has neither and no unit root.
/// </summary>
internal sealed class LatentFilter(LatentModel model) : FactorFilter(model.Factor, model.Memory)
{
    private readonly FactorRisk factors = new(model.Factors);

    // Element 2·(lag − 1) + regime is the return at that lag, less the mean that it would have had in that regime.
    private readonly double[] deviations = new double[2 * model.Lags];

    public override bool IsReady => Steps >= model.Lags;

    public override double[] Save() => [.. base.Save(), .. deviations, .. factors.Saved];

    protected override void Weigh(in Observation observation, Span<Evidence> byState)
    {
        ReadOnlySpan<double> latest = [DeviationOf(observation, regime: 0), DeviationOf(observation, regime: 1)];
        for (var state = 0; state < byState.Length; state++)
        {
            var regime = RegimeHistory.Present(state);
            byState[state] = IsReady ? model.Weigh(regime, latest[regime] - PredictedByLags(state)) : Evidence.None;
        }

        deviations.PushFront(latest);
        factors.Update(observation.Factors);
    }

    private protected override void DescribeNext(Mixture next)
    {
        for (var state = 0; state < Predicted.Length; state++)
        {
            var regime = RegimeHistory.Present(state);
            var beta = model.Beta[regime];
            var mean = model[regime].Mean + factors.MeanOf(beta) + PredictedByLags(state);
            next.Add(Predicted[state], mean, model[regime].Scale, model.Errors[regime], factors.DeviationOf(beta));
        }
    }

    private protected override PathStart[] Starts() => Arrays.Of(Predicted.Length, StartIn);

    private protected override void Load(ref SavedNumbers saved)
    {
        base.Load(ref saved);
        saved.Fill(deviations);
        factors.Load(ref saved);
    }

    private PathStart StartIn(int state)
    {
        var earlier = Arrays.Of(model.Lags, i => EarlierDeviation(state, lag: i + 1));
        var paths = LatentPaths.From(model, RegimeHistory.Present(state), earlier, factors, Steps);
        return new PathStart(Predicted[state], Key: model.IsMemoryless ? state : null, paths);
    }

    /// <summary>Gives the return less the mean that a regime and the factors give it.</summary>
    private double DeviationOf(in Observation observation, int regime) =>
        observation.Return - model[regime].Mean - model.Beta[regime].Dot(observation.Factors);

    /// <summary>Gives an earlier return's deviation from the mean of the regime that a state puts it in.</summary>
    private double EarlierDeviation(int state, int lag) =>
        deviations[2 * (lag - 1) + RegimeHistory.Earlier(state, lag)];

    /// <summary>Gives the autoregressive part of a return's mean in a state.</summary>
    private double PredictedByLags(int state)
    {
        var sum = 0.0;
        for (var lag = 1; lag <= model.Lags; lag++)
        {
            sum += model.Ar[lag - 1] * EarlierDeviation(state, lag);
        }

        return sum;
    }
}
