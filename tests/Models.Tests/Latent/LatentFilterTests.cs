using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using RegimeMonitor.Models.Latent;

namespace RegimeMonitor.Models.Tests;

public class LatentFilterTests
{
    [Fact]
    public void Every_figure_is_finite_and_coherent_for_any_return() =>
        Gen.Select(Cases.Model, Cases.AnyReturn.Array[40])
            .ForAll(1500, sample =>
            {
                var (model, returns) = sample;
                var filter = model.CreateFilter();
                foreach (var value in returns)
                {
                    var logDensity = filter.Update(value);
                    var (valueAtRisk, cte) = filter.ForecastTailRisk();

                    AssertDistribution(filter.Probabilities);
                    AssertDistribution(filter.NextProbabilities);
                    AssertDistribution(filter.Transition[..2]);
                    AssertDistribution(filter.Transition[2..]);
                    Assert.All([logDensity, filter.Latent!.Value, filter.NextVolatility, valueAtRisk, cte], figure =>
                        Assert.True(double.IsFinite(figure))
                    );
                    Assert.True(cte <= valueAtRisk);
                }
            });

    [Fact]
    public void Without_endogeneity_the_filter_is_Hamiltons()
    {
        var low = new LatentRegime(Mean: 0.001, Scale: 0.01, Nu: 8, Rho: 0);
        var high = new LatentRegime(Mean: -0.002, Scale: 0.03, Nu: 4, Rho: 0);
        var cases = Gen.Select(Gen.Double[-0.9, 0.99], Gen.Double[-1.5, 1.5], Gen.Int);
        cases.ForAll(40, sample =>
        {
            var (alpha, standardThreshold, seed) = sample;
            var deviation = 1 / Math.Sqrt(1 - alpha * alpha);
            var tau = standardThreshold * deviation;
            var model = new LatentModel(low, high, alpha, tau);
            var filter = model.CreateFilter();

            var (lowToLow, highToLow) = ChancesOfLow(alpha, tau, deviation);
            var predictedLow = Normal.CDF(0, 1, standardThreshold);
            foreach (var value in model.Draw(100, seed))
            {
                var jointLow = predictedLow * Density(low, value);
                var density = jointLow + (1 - predictedLow) * Density(high, value);
                var filteredLow = jointLow / density;
                predictedLow = filteredLow * lowToLow + (1 - filteredLow) * highToLow;

                Assert.Equal(Math.Log(density), filter.Update(value), 1e-9);
                Assert.Equal(filteredLow, filter.Probabilities[0], 1e-9);
            }
        });
    }

    [Theory]
    [InlineData(0.0001)]
    [InlineData(0.025)]
    [InlineData(0.25)]
    public void The_risk_figures_equal_integrals_of_the_forecast_density(double level)
    {
        var low = new LatentRegime(Mean: 0.002, Scale: 0.01, Nu: 9, Rho: -0.5);
        var high = new LatentRegime(Mean: -0.004, Scale: 0.03, Nu: 6, Rho: -0.5);
        var filter = new LatentModel(low, high, alpha: 0.9, tau: 1).CreateFilter();
        filter.Update(-0.025);
        var nextHigh = filter.NextHighProbability;

        // Writing the return as y = 0.03·tan(angle) makes the range of integration finite.
        double MomentBelow(double limit, int power)
        {
            double Integrand(double angle)
            {
                var y = 0.03 * Math.Tan(angle);
                var density = (1 - nextHigh) * Density(low, y) + nextHigh * Density(high, y);
                return Math.Pow(y, power) * density * 0.03 / Math.Pow(Math.Cos(angle), 2);
            }

            return Integrate.GaussLegendre(Integrand, -Math.PI / 2, Math.Atan(limit / 0.03), order: 256);
        }

        var (valueAtRisk, cte) = filter.ForecastTailRisk(level);

        var variance = MomentBelow(1e12, power: 2) - Math.Pow(MomentBelow(1e12, power: 1), 2);
        Assert.Equal(1, MomentBelow(valueAtRisk, power: 0) / level, 1e-9);
        Assert.Equal(MomentBelow(valueAtRisk, power: 1) / level, cte, 1e-9);
        Assert.Equal(Math.Sqrt(variance), filter.NextVolatility, 1e-9);
    }

    [Fact]
    public void A_restored_filter_continues_bit_for_bit()
    {
        var original = Cases.Market.CreateFilter();
        var restored = Cases.Market.CreateFilter();
        Array.ForEach(Cases.Market.Draw(50, seed: 1), value => original.Update(value));

        restored.Restore(original.Save());

        Assert.Equal(original.ForecastTailRisk(), restored.ForecastTailRisk());
        Assert.Equal(original.Update(-0.03), restored.Update(-0.03));
        Assert.Equal(original.Latent, restored.Latent);
    }

    [Fact]
    public void A_step_allocates_nothing()
    {
        var filter = Cases.Market.CreateFilter();
        long BytesFor(double value)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            filter.Update(value);
            filter.ForecastTailRisk();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The first calls run static constructors.
        var returns = Cases.Market.Draw(200, seed: 2);
        Array.ForEach(returns, value => BytesFor(value));

        Assert.Equal(0, returns.Sum(BytesFor));
    }

    [Fact]
    public void Simulation_follows_its_seed_and_the_model()
    {
        var low = new LatentRegime(Mean: 0, Scale: 1, Nu: null, Rho: -0.6);
        var model = new LatentModel(low, low with { Scale = 3 }, alpha: 0.8, tau: 0.7);

        var draws = model.Simulate(seed: 3).Take(100_000).ToList();

        Assert.Equal(draws.Take(100), model.Simulate(seed: 3).Take(100));
        Assert.NotEqual(draws.Take(100), model.Simulate(seed: 4).Take(100));
        Assert.All(draws, draw => Assert.Equal(draw.Latent >= 0.7 ? 1 : 0, draw.Regime));

        // The share of high volatility is Φ(−τ·√(1 − α²)).
        Assert.Equal(Normal.CDF(0, 1, -0.7 * 0.6), draws.Average(draw => draw.Regime), 0.015);

        // Each error has the correlation ρ with the next shock to the factor.
        var errors = draws.Select(draw => draw.Value / (draw.Regime == 0 ? 1 : 3));
        var nextShocks = draws.Zip(draws.Skip(1), (now, next) => next.Latent!.Value - 0.8 * now.Latent!.Value);
        Assert.Equal(-0.6, errors.Zip(nextShocks, (error, shock) => error * shock).Average(), 0.015);
    }

    /// <summary>The chance that the next regime is low, from each regime, by integrating over the factor.</summary>
    private static (double FromLow, double FromHigh) ChancesOfLow(double alpha, double tau, double deviation)
    {
        double DensityThenLow(double w) => Normal.PDF(0, deviation, w) * Normal.CDF(0, 1, tau - alpha * w);

        var low = Normal.CDF(0, deviation, tau);
        var lowThenLow = Integrate.GaussLegendre(DensityThenLow, -9 * deviation, tau, order: 256);
        var highThenLow = Integrate.GaussLegendre(DensityThenLow, tau, 9 * deviation, order: 256);
        return (lowThenLow / low, highThenLow / (1 - low));
    }

    private static double Density(LatentRegime regime, double value) =>
        StudentT.PDF(regime.Mean, regime.Scale, regime.Nu!.Value, value);

    private static void AssertDistribution(ReadOnlySpan<double> probabilities)
    {
        Assert.InRange(probabilities[0], 0, 1);
        Assert.InRange(probabilities[1], 0, 1);
        Assert.Equal(1, probabilities[0] + probabilities[1], 1e-14);
    }
}
