using System.Runtime.Intrinsics;
using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Horizons;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.Graded;

/// <summary>Reads the regimes off the factor's distribution on the grid.</summary>
internal sealed class GradedFilter : MixtureFilter
{
    // Beyond this many standard deviations a shock does not cross the threshold.
    private const double Reach = 7;

    private static readonly SmoothTable Crossing = new(
        x => Vector256.CreateScalar(Gauss.Cdf(x)),
        0,
        0.125,
        Vector256.Create(1e-9)
    );

    private readonly GradedModel model;
    private readonly FactorGrid grid;
    private readonly GridRecursion recursion;
    private readonly double[] toLow;
    private readonly double[] toHigh;
    private readonly double[] probabilities = new double[2];
    private readonly double[] transition = new double[4];
    private readonly double[] next = new double[2];
    private double latent;
    private double deviation;

    public GradedFilter(GradedModel model)
    {
        (this.model, grid) = (model, model.Grid);
        (recursion, toLow, toHigh) = (new(grid, model.GridEvidence), new double[grid.Count], new double[grid.Count]);
        model.Factor.Start.CopyTo(probabilities, 0);
        probabilities.CopyTo(next, 0);
    }

    public override ReadOnlySpan<double> Probabilities => probabilities;

    public override double? Latent => latent;

    public override double? Threshold => model.Factor.Tau;

    public override ReadOnlySpan<double> Transition => transition;

    public override ReadOnlySpan<double> NextProbabilities => next;

    public override double[] Save() => [.. next, .. recursion.Predicted];

    /// <summary>A value of the next factor.</summary>
    public double DrawFactor(Random random) => grid.Nodes[MarkovChain.Draw(random, recursion.Predicted)];

    internal override Hindsight LookBack(ref double[]? carried)
    {
        var gains = (carried ?? recursion.Predicted)
            .Zip(recursion.Predicted, (later, predicted) => predicted > 0 ? later / predicted : 0)
            .ToArray();
        var smoothed = carried = Arrays.Of(grid.Count, node =>
            recursion.Filtered[node] is > 0 and var filtered ? filtered * recursion.Expect(node, gains).Mean : 0
        );
        smoothed.Normalise();
        var (low, high) = grid.Split(smoothed, 0, grid.Count);
        return new(
            [low / (low + high), high / (low + high)],
            deviation * smoothed.Dot(grid.PerScale) / Math.Sqrt(model.Errors.Variance)
        );
    }

    private protected override double Step(in Observation observation)
    {
        var logDensity = recursion.Condition(deviation = observation.Return - model.Mean);
        recursion.Predict();

        var (from, to) = recursion.Active;
        var (low, high) = grid.Split(recursion.Filtered, from, to);
        (probabilities[0], probabilities[1]) = (low / (low + high), high / (low + high));
        latent = recursion.Filtered.AsSpan(from..to).Dot(grid.Nodes.AsSpan(from));
        DescribeTransition(from, to);
        return logDensity;
    }

    private protected override void DescribeNext(Mixture next)
    {
        var (predicted, shape) = (recursion.Predicted, model.Shape);
        (var stride, next.Closeness) = (StrideFor(predicted), 1e-3);
        for (var node = 0; node < predicted.Length; node += stride)
        {
            if (predicted[node] > 1e-11)
            {
                next.Add(stride * predicted[node], model.Mean, grid.Scales[node], shape);
            }
        }
    }

    private protected override PathStart[] Starts() =>
        Arrays.Of(grid.Count, node => new PathStart(
            recursion.Predicted[node],
            node,
            model.PathsFrom(grid.Nodes[node])
        ));

    private protected override void Load(ref SavedNumbers saved)
    {
        saved.Fill(next);
        saved.Fill(recursion.Predicted);
    }

    /// <summary>A distribution is smooth enough for every second node to stand for it if those nodes hold half of it.</summary>
    private int StrideFor(double[] masses)
    {
        var sums = Vector256<double>.Zero;
        for (var node = 0; node < masses.Length; node += 4)
        {
            sums += Vector256.Create(masses, node);
        }

        return model.Slope * grid.Spacing < 0.1 && Math.Abs(sums[0] + sums[2] - sums[1] - sums[3]) < 2e-7 ? 2 : 1;
    }

    private double ChanceOfHigh(double centre) =>
        (centre - grid.Threshold) switch
        {
            < -Reach => 0,
            > Reach => 1,
            var margin => double.ClampNative(Crossing.At(margin)[0], 0, 1),
        };

    private void DescribeTransition(int from, int to)
    {
        var (filtered, centres, threshold) = (recursion.Filtered, recursion.Centres, grid.Threshold);
        toLow.AsSpan(threshold - 1, 3).Clear();
        toHigh.AsSpan(threshold - 1, 3).Clear();
        for (var node = from; node < to; node += 4)
        {
            var (masses, margins) = (
                Vector256.Create(filtered, node),
                Vector256.Create(centres, node) - Vector256.Create((double)threshold)
            );
            var chances = Vector256.GreaterThanAll(Vector256.Abs(margins), Vector256.Create(Reach))
                ? Vector256.GreaterThan(margins, Vector256<double>.Zero) & Vector256<double>.One
                : Vector256.Create(
                    ChanceOfHigh(centres[node]),
                    ChanceOfHigh(centres[node + 1]),
                    ChanceOfHigh(centres[node + 2]),
                    ChanceOfHigh(centres[node + 3])
                );
            (masses * chances).CopyTo(toHigh, node);
            (masses - masses * chances).CopyTo(toLow, node);
        }

        (transition[0], transition[2]) = grid.Split(toLow, from, to);
        (transition[1], transition[3]) = grid.Split(toHigh, from, to);
        for (var regime = 0; regime < 2; regime++)
        {
            // A regime that is all but impossible can only be at the threshold, and the grid no longer tells more.
            var row = transition.AsSpan(2 * regime, 2);
            if (probabilities[regime] < 1e-14)
            {
                row[1] = ChanceOfHigh(
                    grid.Drift[threshold] + grid.Pull * model.Evidence.At(deviation * grid.PerScale[threshold])[1]
                );
                row[0] = 1 - row[1];
            }

            row.Normalise();
        }

        (next[0], next[1]) = (
            probabilities[0] * transition[0] + probabilities[1] * transition[2],
            probabilities[0] * transition[1] + probabilities[1] * transition[3]
        );
        next.Normalise();
    }
}
