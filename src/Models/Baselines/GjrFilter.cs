using RegimeMonitor.Models.Horizons;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.Baselines;

internal sealed class GjrFilter(GjrModel model) : SingleRegimeFilter
{
    // Paths are kept for variances that are this far apart in logs, and mixed for those between.
    private const double LogStep = 0.2;

    private double variance = model.FirstVariance;

    public override double NextVolatility => Math.Sqrt(variance);

    public override double[] Save() => [variance];

    private protected override double Step(in Observation observation)
    {
        var (deviation, scale) = (observation.Return - model.Mean, model.ScaleAt(variance));
        (Residual, variance) = (deviation / Math.Sqrt(variance), model.Rule.After(variance, deviation).Value);
        return model.Errors.LogDensity(deviation / scale) - Math.Log(scale);
    }

    private protected override void DescribeNext(Mixture next) =>
        next.Add(1, model.Mean, model.ScaleAt(variance), model.Errors);

    private protected override PathStart[] Starts()
    {
        var place = Math.Log(variance / model.FirstVariance) / LogStep;
        var below = (int)Math.Floor(place);
        return [new(below + 1 - place, below, PathsFrom(below)), new(place - below, below + 1, PathsFrom(below + 1))];
    }

    private protected override void Load(ref SavedNumbers saved) => variance = saved.Next();

    private PathDraw PathsFrom(int place) =>
        (shocks, returns) =>
        {
            var ahead = model.FirstVariance * Math.Exp(LogStep * place);
            foreach (ref var value in returns)
            {
                var deviation = model.ScaleAt(ahead) * model.Errors.WithScore(shocks.OfReturn());
                (value, ahead) = (model.Mean + deviation, model.Rule.After(ahead, deviation).Value);
            }

            return false;
        };
}
