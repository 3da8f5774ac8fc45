using RegimeMonitor.Models.Horizons;
using RegimeMonitor.Models.Ranges;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.Baselines;

/// <summary>The filter of a <see cref="GjrModel"/>. All that it carries is the variance of the next return.</summary>
internal sealed class GjrFilter(GjrModel model) : SingleRegimeFilter
{
    // Paths start from a ladder of variances, whose rungs are this far apart in logs, so that they can be kept.
    private const double LogStep = 0.2;

    private double variance = model.FirstVariance;

    public override double NextVolatility => Math.Sqrt(variance);

    public override double[] Save() => [variance];

    private protected override double Step(in Observation observation)
    {
        var deviation = observation.Return - model.Mean;
        var scale = model.ScaleAt(variance);
        Residual = deviation / Math.Sqrt(variance);
        variance = model.VarianceAfter(variance, deviation, GarmanKlass.VarianceOf(observation));
        return model.Errors.LogDensity(deviation / scale) - Math.Log(scale);
    }

    private protected override void DescribeNext(Mixture next) =>
        next.Add(weight: 1, model.Mean, model.ScaleAt(variance), model.Errors);

    /// <summary>Mixes the paths from the two rungs that the variance lies between, by how near it is to each.</summary>
    private protected override PathStart[] Starts()
    {
        var place = Math.Log(variance / model.FirstVariance) / LogStep;
        var below = (int)Math.Floor(place);
        var above = below + 1;
        return [StartOn(below, weight: above - place), StartOn(above, weight: place - below)];
    }

    private protected override void Load(ref SavedNumbers saved) => variance = saved.Next();

    private PathStart StartOn(int rung, double weight) =>
        new(weight, Key: rung, (shocks, returns) => DrawPath(rung, shocks, returns));

    /// <returns>False, since a model with one regime is never in high volatility.</returns>
    private bool DrawPath(int rung, Shocks shocks, Span<double> returns)
    {
        var pathVariance = model.FirstVariance * Math.Exp(LogStep * rung);
        for (var step = 0; step < returns.Length; step++)
        {
            var deviation = model.ScaleAt(pathVariance) * model.Errors.WithScore(shocks.OfReturn());
            returns[step] = model.Mean + deviation;
            var rangeVariance = model.DrawRangeVariance(pathVariance, deviation, shocks);
            pathVariance = model.VarianceAfter(pathVariance, deviation, rangeVariance);
        }

        return false;
    }
}
