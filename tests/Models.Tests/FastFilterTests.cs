using MathNet.Numerics.Distributions;
using RegimeMonitor.Models.Blend;
using RegimeMonitor.Models.Graded;
using RegimeMonitor.Models.Latent;

namespace RegimeMonitor.Models.Tests;

/// <summary>The filters that are tabulated, vectorised or composed, against their plain definitions.</summary>
public class FastFilterTests
{
    [Fact]
    public void The_tabulated_latent_filter_equals_the_plain_one() => Cases.Model.ForAll(150, model =>
        {
            var (fast, plain) = (Assert.IsType<TabulatedFilter>(model.CreateFilter()), new LatentFilter(model));

            foreach (var value in model.Draw(40, seed: 1))
            {
                Assert.Equal(plain.Update(value), fast.Update(value), 1e-6);
                Assert.Equal(
                    [.. plain.Probabilities, .. plain.Transition, .. plain.NextProbabilities],
                    (double[])[.. fast.Probabilities, .. fast.Transition, .. fast.NextProbabilities],
                    Near.Within(1e-7)
                );
                Assert.Equal(plain.Latent!.Value, fast.Latent!.Value, 1e-5);
                Assert.Equal(plain.NextVolatility, fast.NextVolatility, 1e-7);
                Assert.Equal(plain.ForecastTailRisk().ValueAtRisk, fast.ForecastTailRisk().ValueAtRisk, 1e-7);
                Assert.Equal(
                    plain.ForecastTailRisk().ConditionalTailExpectation,
                    fast.ForecastTailRisk().ConditionalTailExpectation,
                    1e-7
                );
            }
        });

    [Fact]
    public void The_graded_filter_and_smoother_equal_a_dense_grid_ten_times_as_fine()
    {
        var model = (GradedModel)Zoo.All["graded"].Model;
        var observations = Zoo.All["graded"].Draw(60, seed: 8);
        var (filter, dense, smoothed) = (
            model.CreateFilter(),
            new DenseGrid(model),
            new ParameterSet(model).Smooth(observations)
        );

        foreach (var observation in observations)
        {
            Assert.Equal(dense.Update(observation.Return), filter.Update(observation), 1e-5);
            Assert.Equal(dense.Latent, filter.Latent!.Value, 1e-4);

            // The fast grid takes what lies above the threshold from three nodes.
            Assert.Equal(dense.High, filter.HighProbability, 2e-3);
            Assert.Equal(dense.NextHigh, filter.NextHighProbability, 2e-3);
            Assert.Equal(
                [dense.Stays(0), dense.Stays(1)],
                (double[])[filter.Transition[0], filter.Transition[3]],
                Near.Within(0.01)
            );
        }

        Assert.Equal(
            dense.SmoothedHigh(),
            smoothed.Select(hindsight => hindsight!.Probabilities[1]),
            Near.Within(3e-3)
        );
    }

    [Fact]
    public void A_blend_averages_its_parts()
    {
        var model = (BlendModel)Zoo.All["blend"].Model;
        var (blend, parts) = (
            model.CreateFilter(),
            (RegimeFilter[])[model.Graded.CreateFilter(), model.Gjr.CreateFilter()]
        );

        foreach (var value in model.Draw(50, seed: 1))
        {
            Assert.Equal(Math.Log(parts.Average(part => Math.Exp(part.Update(value)))), blend.Update(value), 1e-12);
            Assert.Equal(
                Math.Sqrt(parts.Average(part => part.NextVolatility * part.NextVolatility)),
                blend.NextVolatility,
                1e-12
            );
            Assert.Equal(
                parts.Average(part => part.ForecastTailRisk().ConditionalTailExpectation),
                blend.ForecastTailRisk().ConditionalTailExpectation,
                1e-12
            );
            Assert.Equal(parts[0].HighProbability, blend.HighProbability);
        }
    }

    [Theory]
    [InlineData("latent")]
    [InlineData("graded")]
    public void A_full_step_allocates_nothing_once_its_tables_are_filled(string name)
    {
        var (filter, returns) = (Zoo.All[name].Model.CreateFilter(), Zoo.All[name].Model.Draw(500, seed: 1));
        var start = filter.Save();

        long Allocated()
        {
            filter.Restore(start);
            var before = GC.GetAllocatedBytesForCurrentThread();
            foreach (var value in returns)
            {
                _ = (filter.Update(value), filter.ForecastTailRisk(), filter.NextVolatility, filter.Latent);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.Equal(0, Allocated());
    }

    /// <summary>The graded model from its definition: the midpoint rule, with the threshold between two cells.</summary>
    private sealed class DenseGrid
    {
        private readonly GradedModel model;
        private readonly double[] nodes;
        private readonly List<(double[] Filtered, double[][] Moves, double[] Predicted)> steps = [];
        private double[] predicted;

        public DenseGrid(GradedModel model)
        {
            var spacing = model.ShockDeviation / 10;
            (this.model, nodes) = (
                model,
                [.. Enumerable.Range(-300, 540).Select(cell => model.Factor.Tau + (cell + 0.5) * spacing)]
            );
            predicted = Weights(0, model.Deviation);
        }

        public double Latent => steps[^1].Filtered.Zip(nodes, (weight, node) => weight * node).Sum();

        public double High => Above(steps[^1].Filtered);

        public double NextHigh => Above(predicted);

        public double Update(double value)
        {
            var errors = Array.ConvertAll(nodes, node => (value - model.Mean) / model.ScaleAt(node));
            double[] joint =
            [
                .. nodes.Select((node, i) => predicted[i] * model.Errors.Density(errors[i]) / model.ScaleAt(node)),
            ];
            var density = joint.Sum();
            var filtered = Array.ConvertAll(joint, weight => weight / density);
            double[][] moves =
            [
                .. nodes.Select(
                    (node, i) =>
                        Weights(
                            model.Factor.Alpha * node + model.Rho * model.Errors.NormalScore(errors[i]),
                            model.ShockDeviation
                        )
                ),
            ];
            predicted = [.. nodes.Select((_, to) => filtered.Select((weight, from) => weight * moves[from][to]).Sum())];
            steps.Add((filtered, moves, predicted));
            return Math.Log(density);
        }

        public double Stays(int regime)
        {
            var inRegime = Enumerable
                .Range(0, nodes.Length)
                .Where(i => model.Factor.RegimeOf(nodes[i]) == regime)
                .ToList();
            var toHigh =
                inRegime.Sum(i => steps[^1].Filtered[i] * Above(steps[^1].Moves[i]))
                / inRegime.Sum(i => steps[^1].Filtered[i]);
            return regime == 1 ? toHigh : 1 - toHigh;
        }

        public Stack<double> SmoothedHigh()
        {
            var (later, highs) = (predicted, new Stack<double>());
            foreach (var step in Enumerable.Reverse(steps))
            {
                var gains = later
                    .Zip(step.Predicted, (hindsight, forecast) => forecast > 0 ? hindsight / forecast : 0)
                    .ToArray();
                highs.Push(
                    Above(
                        later = [
                            .. step.Filtered.Select(
                                (weight, from) =>
                                    weight * step.Moves[from].Zip(gains, (move, gain) => move * gain).Sum()
                            ),
                        ]
                    )
                );
            }

            return highs;
        }

        private double Above(double[] weights) => weights.Where((_, i) => nodes[i] > model.Factor.Tau).Sum();

        private double[] Weights(double mean, double deviation) =>
            Array.ConvertAll(nodes, node => Normal.PDF(mean, deviation, node) * (nodes[1] - nodes[0]));
    }
}
