using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.Horizons;

namespace RegimeMonitor.Models.Latent;

/// <summary>Simulates where the latent model's returns can go from one state of its filter.</summary>
internal sealed class LatentPaths
{
    private readonly LatentModel model;
    private readonly int firstRegime;
    private readonly double[] earlier;
    private readonly double stepsSoFar;

    // This is the normal distribution of the factors' part of a return, in each regime.
    private readonly (double Mean, double Deviation)[] factorParts;

    // These are the latest deviations on the path that is being drawn, newest first.
    private readonly double[] deviations;

    private LatentPaths(LatentModel model, int firstRegime, double[] earlier, FactorRisk factors, double stepsSoFar)
    {
        this.model = model;
        this.firstRegime = firstRegime;
        this.earlier = earlier;
        this.stepsSoFar = stepsSoFar;
        factorParts = model.Beta.Map(beta => (factors.MeanOf(beta), factors.DeviationOf(beta)));
        deviations = new double[earlier.Length];
    }

    /// <summary>Gives a way to draw paths that all start in the same state.</summary>
    /// <param name="model">The model that the paths follow.</param>
    /// <param name="regime">The regime of a path's first return.</param>
    /// <param name="earlier">The deviations of the returns before it from their means, newest first.</param>
    /// <param name="factors">The forecast of the factors, which holds for the whole path.</param>
    /// <param name="stepsSoFar">How many returns came before the path. It matters only with a unit root.</param>
    public static PathDraw From(
        LatentModel model,
        int regime,
        double[] earlier,
        FactorRisk factors,
        double stepsSoFar
    ) => new LatentPaths(model, regime, earlier, factors, stepsSoFar).Draw;

    private bool Draw(Shocks shocks, Span<double> returns)
    {
        earlier.CopyTo(deviations, 0);
        var index = firstRegime;
        var wasHigh = false;
        for (var step = 0; step < returns.Length; step++)
        {
            var regime = model[index];
            var score = shocks.OfReturn();
            var deviation = model.Ar.Dot(deviations) + regime.Scale * model.Errors[index].WithScore(score);
            returns[step] = regime.Mean + deviation + DrawFactorPart(shocks, index);
            deviations.PushFront(deviation);
            wasHigh |= index == 1;

            var returnsSoFar = stepsSoFar + step + 1;
            var shockMean = regime.Rho * score;
            index = model.Factor.DrawRegime(shocks.Random, index, returnsSoFar, shockMean, regime.ShockVariance);
        }

        return wasHigh;
    }

    private double DrawFactorPart(Shocks shocks, int regime)
    {
        if (model.FactorCount == 0)
        {
            return 0;
        }

        var (mean, deviation) = factorParts[regime];
        return mean + deviation * shocks.Normal();
    }
}
