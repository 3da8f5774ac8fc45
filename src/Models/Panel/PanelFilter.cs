using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.Horizons;
using RegimeMonitor.Models.Latent;
using RegimeMonitor.Models.LatentFactor;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.Panel;

/// <summary>Filters a panel, and forecasts a portfolio's return, which is normal within a regime.</summary>
internal sealed class PanelFilter(PanelModel model, double[] weights) : FactorFilter(model.Factor, memory: 0)
{
    private readonly FactorRisk factors = new(model.Factors);
    private readonly Portfolio[] portfolios = model.Regimes.Map(regime => PortfolioIn(regime, model, weights));

    public override double[] Save() => [.. base.Save(), .. factors.Saved];

    protected override void Weigh(in Observation observation, Span<Evidence> byState)
    {
        for (var index = 0; index < 2; index++)
        {
            var regime = model.Regimes[index];
            var terms = regime.Sum(observation, model.Precision, model.LogSigma).Weigh(model.Rho);
            var residual = PortfolioError(regime, observation) / portfolios[index].Deviation;
            byState[index] = new Evidence(
                terms.LogDensity.Value,
                residual,
                terms.ShockMean.Value,
                terms.ShockVariance.Value
            );
        }

        factors.Update(observation.Factors);
    }

    private protected override void DescribeNext(Mixture next)
    {
        for (var regime = 0; regime < 2; regime++)
        {
            var portfolio = portfolios[regime];
            var mean = portfolio.Intercept + factors.MeanOf(portfolio.Beta);
            var factorDeviation = factors.DeviationOf(portfolio.Beta);
            next.Add(Predicted[regime], mean, portfolio.Deviation, NormalErrors.Instance, factorDeviation);
        }
    }

    /// <summary>Taken alone, the portfolio's return follows a latent model, which draws its paths.</summary>
    private protected override PathStart[] Starts()
    {
        var low = AsLatentRegime(portfolios[0]);
        var high = AsLatentRegime(portfolios[1]);
        var alone = new LatentModel(low, high, model.Factor.Alpha, model.Factor.Tau);
        var pathsRepeat = model.FactorCount == 0 && alone.IsMemoryless;
        return Arrays.Of(2, regime =>
        {
            var paths = LatentPaths.From(alone, regime, [], new FactorRisk(FactorMoments.None), Steps);
            return new PathStart(Predicted[regime], Key: pathsRepeat ? regime : null, paths);
        });
    }

    private protected override void Load(ref SavedNumbers saved)
    {
        base.Load(ref saved);
        factors.Load(ref saved);
    }

    private static Portfolio PortfolioIn(PanelRegime regime, PanelModel model, double[] weights)
    {
        var beta = Arrays.Of(model.FactorCount, factor => weights.Dot(regime.Beta.Map(member => member[factor])));
        var loading = weights.Dot(regime.Loading);
        var ownVariance = weights.Zip(model.Sigma, (weight, sigma) => Math.Pow(weight * sigma, 2)).Sum();
        var deviation = Math.Sqrt(Math.Pow(loading, 2) + ownVariance);
        return new Portfolio(weights.Dot(regime.Intercept), beta, loading, deviation);
    }

    /// <summary>The weighted sum of the errors of the members that are not missing.</summary>
    private double PortfolioError(PanelRegime regime, in Observation observation)
    {
        var sum = 0.0;
        for (var member = 0; member < weights.Length; member++)
        {
            if (!double.IsNaN(observation.Members[member]))
            {
                sum += weights[member] * regime.ErrorOf(member, observation);
            }
        }

        return sum;
    }

    /// <summary>
    /// The portfolio's return as one normal variable. It is correlated with the latent factor's shock only through the
    /// common shock, so its ρ is the panel's times its own correlation with the common shock.
    /// </summary>
    private LatentRegime AsLatentRegime(Portfolio portfolio)
    {
        var mean = portfolio.Intercept + factors.MeanOf(portfolio.Beta);
        var deviation = double.Hypot(portfolio.Deviation, factors.DeviationOf(portfolio.Beta));
        var withCommonShock = Math.Clamp(portfolio.Loading / deviation, -1, 1);
        return new LatentRegime(mean, deviation, Nu: null, model.Rho * withCommonShock);
    }

    /// <summary>The weighted portfolio in one regime.</summary>
    /// <param name="Intercept">Its mean return, apart from the factors.</param>
    /// <param name="Beta">Its coefficient of each factor.</param>
    /// <param name="Loading">Its coefficient of the common shock.</param>
    /// <param name="Deviation">The standard deviation of what the factors leave unexplained.</param>
    private sealed record Portfolio(double Intercept, double[] Beta, double Loading, double Deviation);
}
