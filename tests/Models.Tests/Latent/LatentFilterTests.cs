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
                var filter = sample.Item1.CreateFilter();
                foreach (var value in sample.Item2)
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
    public void Without_endogeneity_the_filter_is_Hamiltons() =>
        Gen.Select(Gen.Double[-0.9, 0.99], Gen.Double[-1.5, 1.5], Gen.Int)
            .ForAll(40, sample =>
            {
                var (alpha, a, seed) = sample;
                var sd = 1 / Math.Sqrt(1 - alpha * alpha);
                var tau = a * sd;
                var model = new LatentModel(new(0.001, 0.01, 8, 0), new(-0.002, 0.03, 4, 0), alpha, tau);
                double EndsLow(double from, double to) =>
                    Integrate.GaussLegendre(
                        w => Normal.PDF(0, sd, w) * Normal.CDF(0, 1, tau - alpha * w),
                        from,
                        to,
                        256
                    );
                var low = Normal.CDF(0, 1, a);
                var (lowToLow, highToLow) = (EndsLow(-9 * sd, tau) / low, EndsLow(tau, 9 * sd) / (1 - low));
                var filter = model.CreateFilter();

                foreach (var value in model.Draw(100, seed))
                {
                    var jointLow = low * StudentT.PDF(0.001, 0.01, 8, value);
                    var density = jointLow + (1 - low) * StudentT.PDF(-0.002, 0.03, 4, value);
                    Assert.Equal(Math.Log(density), filter.Update(value), 1e-9);
                    Assert.Equal(jointLow / density, filter.Probabilities[0], 1e-9);
                    low = jointLow / density * lowToLow + (1 - jointLow / density) * highToLow;
                }
            });

    [Theory]
    [InlineData(0.0001)]
    [InlineData(0.025)]
    [InlineData(0.25)]
    public void The_risk_figures_equal_integrals_of_the_forecast_density(double level)
    {
        var filter = new LatentModel(new(0.002, 0.01, 9, -0.5), new(-0.004, 0.03, 6, -0.5), 0.9, 1).CreateFilter();
        filter.Update(-0.025);
        var high = filter.NextHighProbability;
        double Below(double limit, int power) =>
            Integrate.GaussLegendre(
                angle =>
                {
                    var y = 0.03 * Math.Tan(angle);
                    var density =
                        (1 - high) * StudentT.PDF(0.002, 0.01, 9, y) + high * StudentT.PDF(-0.004, 0.03, 6, y);
                    return Math.Pow(y, power) * density * 0.03 / Math.Pow(Math.Cos(angle), 2);
                },
                -Math.PI / 2,
                Math.Atan(limit / 0.03),
                256
            );

        var (valueAtRisk, cte) = filter.ForecastTailRisk(level);

        Assert.Equal(1, Below(valueAtRisk, 0) / level, 1e-9);
        Assert.Equal(Below(valueAtRisk, 1) / level, cte, 1e-9);
        Assert.Equal(Math.Sqrt(Below(1e12, 2) - Math.Pow(Below(1e12, 1), 2)), filter.NextVolatility, 1e-9);
    }

    [Fact]
    public void A_restored_filter_continues_bit_for_bit()
    {
        var (original, restored) = (Cases.Market.CreateFilter(), Cases.Market.CreateFilter());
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
        var model = new LatentModel(new(0, 1, null, -0.6), new(0, 3, null, -0.6), 0.8, 0.7);
        var draws = model.Simulate(seed: 3).Take(100_000).ToList();
        var shockTimesError = draws.Zip(draws.Skip(1), (now, next) =>
            (next.Latent!.Value - 0.8 * now.Latent!.Value) * now.Value / (1 + 2 * now.Regime)
        );

        Assert.Equal(draws.Take(100), model.Simulate(seed: 3).Take(100));
        Assert.NotEqual(draws.Take(100), model.Simulate(seed: 4).Take(100));
        Assert.All(draws, draw => Assert.Equal(draw.Latent >= 0.7 ? 1 : 0, draw.Regime));
        Assert.Equal(Normal.CDF(0, 1, -0.7 * 0.6), draws.Average(draw => draw.Regime), 0.015);
        Assert.Equal(-0.6, shockTimesError.Average(), 0.015);
    }

    private static void AssertDistribution(ReadOnlySpan<double> probabilities)
    {
        Assert.InRange(probabilities[0], 0, 1);
        Assert.InRange(probabilities[1], 0, 1);
        Assert.Equal(1, probabilities[0] + probabilities[1], 1e-14);
    }
}
