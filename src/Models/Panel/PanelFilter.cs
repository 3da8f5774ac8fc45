using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.Horizons;
using RegimeMonitor.Models.Latent;
using RegimeMonitor.Models.LatentFactor;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.Panel;

/// <summary>The panel's densities, and the forecast of its weighted portfolio, which is normal within a regime.</summary>
internal sealed class PanelFilter(PanelModel model, double[] weights) : FactorFilter(model.Factor, 0)
{
    private readonly FactorRisk factors = new(model.Factors);

    // The portfolio in each regime: its intercept, its betas, and the standard deviation of what the factors leave.
    private readonly (double Intercept, double[] Beta, double Deviation)[] portfolio = model.Regimes.Map(regime =>
        (
            weights.Dot(regime.Intercept),
            Arrays.Of(model.FactorCount, f => weights.Dot(regime.Beta.Map(member => member[f]))),
            Math.Sqrt(
                Math.Pow(weights.Dot(regime.Loading), 2)
                    + weights.Zip(model.Sigma, (weight, sigma) => Math.Pow(weight * sigma, 2)).Sum()
            )
        )
    );

    public override double[] Save() => [.. base.Save(), .. factors.Saved];

    protected override void Weigh(in Observation observation, Span<Evidence> byState)
    {
        for (var regime = 0; regime < 2; regime++)
        {
            var (logDensity, shockMean, shockVariance) = model
                .Regimes[regime]
                .Sum(observation, model.Precision, model.LogSigma)
                .Weigh(model.Rho);
            var residual = 0.0;
            for (var i = 0; i < weights.Length; i++)
            {
                residual += double.IsNaN(observation.Members[i])
                    ? 0
                    : weights[i] * model.Regimes[regime].ErrorOf(i, observation);
            }

            byState[regime] = new(
                logDensity.Value,
                residual / portfolio[regime].Deviation,
                shockMean.Value,
                shockVariance.Value
            );
        }

        factors.Update(observation.Factors);
    }

    private protected override void DescribeNext(Mixture next)
    {
        foreach (var (regime, (intercept, beta, deviation)) in portfolio.Index())
        {
            next.Add(
                Predicted[regime],
                intercept + factors.MeanOf(beta),
                deviation,
                NormalErrors.Instance,
                factors.DeviationOf(beta)
            );
        }
    }

    private protected override PathStart[] Starts()
    {
        // The portfolio's return is one normal, which carries its share of the common shock's correlation with the factor.
        var regimes = Arrays.Of(2, regime =>
            double.Hypot(portfolio[regime].Deviation, factors.DeviationOf(portfolio[regime].Beta)) is var deviation
                ? new LatentRegime(
                    portfolio[regime].Intercept + factors.MeanOf(portfolio[regime].Beta),
                    deviation,
                    null,
                    model.Rho * Math.Clamp(weights.Dot(model.Regimes[regime].Loading) / deviation, -1, 1)
                )
                : default
        );
        var alone = new LatentModel(regimes[0], regimes[1], model.Factor.Alpha, model.Factor.Tau);
        return Arrays.Of(2, regime => new PathStart(
            Predicted[regime],
            model.FactorCount == 0 && alone.IsMemoryless ? regime : null,
            LatentPaths.From(alone, regime, [], new FactorRisk(FactorMoments.None), Steps)
        ));
    }

    private protected override void Load(ref SavedNumbers saved)
    {
        base.Load(ref saved);
        factors.Load(ref saved);
    }
}
