using System.Runtime.Intrinsics;
using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Horizons;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.Graded;

/// <summary>Reads the regimes and the forecast off the factor's distribution on the grid.</summary>
internal sealed class GradedFilter : MixtureFilter
{
    // A node with a smaller probability is left out of the forecast.
    private const double Negligible = 1e-11;

    // The forecast has many parts, so its search for a quantile stops early and relies on its last step.
    private const double QuantileCloseness = 1e-3;

    // Every second node can stand for the forecast if the log scale's step from node to node is below the first of
    // these, and the even nodes hold as much as the odd ones to within the second.
    private const double WidestStepToSkip = 0.1;
    private const double LargestImbalanceToSkip = 2e-7;

    private readonly GradedModel model;
    private readonly FactorGrid grid;
    private readonly GridRecursion recursion;
    private readonly GridTransition transition;
    private readonly double[] probabilities;
    private readonly double[] nextProbabilities;
    private double latent;

    // The latest return less its mean.
    private double deviation;

    public GradedFilter(GradedModel model)
    {
        this.model = model;
        grid = model.Grid;
        recursion = new GridRecursion(grid, model.GridEvidence);
        transition = new GridTransition(model, recursion);
        probabilities = [.. model.Factor.Start];
        nextProbabilities = [.. probabilities];
    }

    public override ReadOnlySpan<double> Probabilities => probabilities;

    public override double? Latent => latent;

    public override double? Threshold => model.Factor.Tau;

    public override ReadOnlySpan<double> Transition => transition.Matrix;

    public override ReadOnlySpan<double> NextProbabilities => nextProbabilities;

    public override double[] Save() => [.. nextProbabilities, .. recursion.Predicted];

    /// <summary>Draws the factor at the next return from its predicted distribution.</summary>
    public double DrawFactor(Random random) => grid.Nodes[MarkovChain.Draw(random, recursion.Predicted)];

    internal override Hindsight LookBack(ref double[]? carried)
    {
        // At the end of the series there are no later returns, so hindsight adds nothing to the prediction.
        var smoothed = Smooth(smoothedNext: carried ?? recursion.Predicted);
        carried = smoothed;

        var (low, high) = grid.Split(smoothed, 0, grid.Count);
        var residual = deviation * smoothed.Dot(grid.InverseScales) / Math.Sqrt(model.Errors.Variance);
        return new Hindsight([low / (low + high), high / (low + high)], residual);
    }

    private protected override double Step(in Observation observation)
    {
        deviation = observation.Return - model.Mean;
        var logDensity = recursion.Condition(deviation);
        if (model.Ranges is { } link && RangeLink.LogSizeOf(observation) is { } logSize)
        {
            recursion.ConditionOnRange(link, logSize);
        }

        recursion.Predict();

        DescribeLatest();
        transition.Update(probabilities, deviation);
        PredictRegime();
        return logDensity;
    }

    private protected override void DescribeNext(Mixture next)
    {
        var predicted = recursion.Predicted;
        var shape = model.Shape;
        var stride = CanSkipEverySecondNode(predicted) ? 2 : 1;
        next.Closeness = QuantileCloseness;
        for (var node = 0; node < predicted.Length; node += stride)
        {
            if (predicted[node] > Negligible)
            {
                next.Add(stride * predicted[node], model.Mean, grid.Scales[node], shape);
            }
        }
    }

    private protected override PathStart[] Starts()
    {
        PathStart From(int node) => new(recursion.Predicted[node], Key: node, model.PathsFrom(grid.Nodes[node]));
        return Arrays.Of(grid.Count, From);
    }

    private protected override void Load(ref SavedNumbers saved)
    {
        saved.Fill(nextProbabilities);
        saved.Fill(recursion.Predicted);
    }

    private void DescribeLatest()
    {
        var (from, to) = recursion.Active;
        var (low, high) = grid.Split(recursion.Filtered, from, to);
        probabilities[0] = low / (low + high);
        probabilities[1] = high / (low + high);
        latent = recursion.Filtered.AsSpan(from..to).Dot(grid.Nodes.AsSpan(from));
    }

    private void PredictRegime()
    {
        var matrix = transition.Matrix;
        nextProbabilities[0] = probabilities[0] * matrix[0] + probabilities[1] * matrix[2];
        nextProbabilities[1] = probabilities[0] * matrix[1] + probabilities[1] * matrix[3];
        nextProbabilities.Normalise();
    }

    /// <summary>
    /// Each node's probability in hindsight: its filtered one, times the gain that hindsight is expected to bring to
    /// the node that follows it.
    /// </summary>
    private double[] Smooth(double[] smoothedNext)
    {
        var predicted = recursion.Predicted;
        var gains = Arrays.Of(grid.Count, node => predicted[node] > 0 ? smoothedNext[node] / predicted[node] : 0);

        var smoothed = new double[grid.Count];
        for (var node = 0; node < smoothed.Length; node++)
        {
            var filtered = recursion.Filtered[node];
            if (filtered > 0)
            {
                smoothed[node] = filtered * recursion.Expect(node, gains).Mean;
            }
        }

        smoothed.Normalise();
        return smoothed;
    }

    private bool CanSkipEverySecondNode(double[] masses)
    {
        var sums = Vector256<double>.Zero;
        for (var node = 0; node < masses.Length; node += FactorGrid.Lanes)
        {
            sums += Vector256.Create(masses, node);
        }

        var evenLessOdd = sums[0] + sums[2] - sums[1] - sums[3];
        return model.Slope * grid.Spacing < WidestStepToSkip && Math.Abs(evenLessOdd) < LargestImbalanceToSkip;
    }
}
