using RegimeMonitor.Models.Blend;
using RegimeMonitor.Models.Graded;
using RegimeMonitor.Models.Latent;

namespace RegimeMonitor.Models.Tests;

/// <summary>The filters that are tabulated, vectorised or composed, against their plain definitions.</summary>
public class FastFilterTests
{
    [Fact]
    public void The_tabulated_latent_filter_equals_the_plain_one()
    {
        static double[] ChancesOf(RegimeFilter filter) =>
            [.. filter.Probabilities, .. filter.Transition, .. filter.NextProbabilities];

        Cases.Model.ForAll(150, model =>
        {
            var fast = Assert.IsType<TabulatedFilter>(model.CreateFilter());
            var plain = new LatentFilter(model);

            foreach (var value in model.Draw(40, seed: 1))
            {
                Assert.Equal(plain.Update(value), fast.Update(value), 1e-6);
                Assert.Equal(ChancesOf(plain), ChancesOf(fast), Near.Within(1e-7));
                Assert.Equal(plain.Latent!.Value, fast.Latent!.Value, 1e-5);
                Assert.Equal(plain.NextVolatility, fast.NextVolatility, 1e-7);

                var plainRisk = plain.ForecastTailRisk();
                var fastRisk = fast.ForecastTailRisk();
                Assert.Equal(plainRisk.ValueAtRisk, fastRisk.ValueAtRisk, 1e-7);
                Assert.Equal(plainRisk.ConditionalTailExpectation, fastRisk.ConditionalTailExpectation, 1e-7);
            }
        });
    }

    [Theory]
    [InlineData("graded")]
    [InlineData("realized")]
    public void The_graded_filter_and_smoother_equal_a_dense_grid_ten_times_as_fine(string name)
    {
        var model = Zoo.All[name].Model as GradedModel ?? RealizedCases.Parts.Graded;
        var observations = Zoo.All[name].Draw(60, seed: 8);
        var filter = model.CreateFilter();
        var dense = new DenseGrid(model);

        foreach (var observation in observations)
        {
            Assert.Equal(dense.Update(observation), filter.Update(observation), 1e-5);
            Assert.Equal(dense.Latent, filter.Latent!.Value, 1e-4);

            // The fast grid takes what lies above the threshold from three nodes.
            Assert.Equal(dense.High, filter.HighProbability, 2e-3);
            Assert.Equal(dense.NextHigh, filter.NextHighProbability, 2e-3);
            Assert.Equal(dense.Stays(regime: 0), filter.Transition[0], 0.01);
            Assert.Equal(dense.Stays(regime: 1), filter.Transition[3], 0.01);
        }

        var smoothed = new ParameterSet(model).Smooth(observations);
        var smoothedHigh = smoothed.Select(hindsight => hindsight!.Probabilities[1]);
        Assert.Equal(dense.SmoothedHigh(), smoothedHigh, Near.Within(3e-3));
    }

    [Fact]
    public void A_blend_averages_its_parts()
    {
        var model = (BlendModel)Zoo.All["blend"].Model;
        var blend = model.CreateFilter();
        RegimeFilter[] parts = [model.Graded.CreateFilter(), model.Gjr.CreateFilter()];

        foreach (var value in model.Draw(50, seed: 1))
        {
            var meanDensity = parts.Average(part => Math.Exp(part.Update(value)));
            var meanVariance = parts.Average(part => part.NextVolatility * part.NextVolatility);
            var meanCte = parts.Average(part => part.ForecastTailRisk().ConditionalTailExpectation);

            Assert.Equal(Math.Log(meanDensity), blend.Update(value), 1e-12);
            Assert.Equal(Math.Sqrt(meanVariance), blend.NextVolatility, 1e-12);
            Assert.Equal(meanCte, blend.ForecastTailRisk().ConditionalTailExpectation, 1e-12);
            Assert.Equal(parts[0].HighProbability, blend.HighProbability);
        }
    }

    [Theory]
    [InlineData("latent")]
    [InlineData("graded")]
    [InlineData("realized")]
    public void A_full_step_allocates_nothing_once_its_tables_are_filled(string name)
    {
        var filter = Zoo.All[name].Model.CreateFilter();
        var returns = Zoo.All[name].Draw(500, seed: 1);
        var start = filter.Save();

        long Allocated()
        {
            filter.Restore(start);
            var before = GC.GetAllocatedBytesForCurrentThread();
            foreach (var value in returns)
            {
                filter.Update(value);
                filter.ForecastTailRisk();
                _ = filter.NextVolatility;
                _ = filter.Latent;
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The first pass fills the tables.
        Allocated();
        Assert.Equal(0, Allocated());
    }
}
