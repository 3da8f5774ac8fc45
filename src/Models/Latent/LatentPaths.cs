using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.Horizons;

namespace RegimeMonitor.Models.Latent;

/// <summary>Where the latent model's returns can go from a filter's state.</summary>
internal static class LatentPaths
{
    /// <param name="model">The model.</param>
    /// <param name="regime">That of the first return.</param>
    /// <param name="earlier">The deviations of the returns before it, newest first.</param>
    /// <param name="factors">The forecast of the factors, which holds for the whole path.</param>
    /// <param name="stepsSoFar">For a unit root.</param>
    public static PathDraw From(LatentModel model, int regime, double[] earlier, FactorRisk factors, double stepsSoFar)
    {
        var (explained, deviations) = (
            model.Beta.Map(beta => (Mean: factors.MeanOf(beta), Deviation: factors.DeviationOf(beta))),
            new double[earlier.Length]
        );
        return (shocks, returns) =>
        {
            earlier.CopyTo(deviations, 0);
            var (now, wasHigh) = (regime, false);
            for (var step = 0; step < returns.Length; step++)
            {
                var (current, score) = (model[now], shocks.OfReturn());
                var deviation = model.Ar.Dot(deviations) + current.Scale * model.Errors[now].WithScore(score);
                returns[step] =
                    current.Mean
                    + deviation
                    + (model.FactorCount == 0 ? 0 : explained[now].Mean + explained[now].Deviation * shocks.Normal());
                deviations.PushFront(deviation);
                wasHigh |= now == 1;
                now = model.Factor.DrawRegime(
                    shocks.Random,
                    now,
                    stepsSoFar + step + 1,
                    current.Rho * score,
                    current.ShockVariance
                );
            }

            return wasHigh;
        };
    }
}
